export interface Series {
  readonly name: string;
  /** The time of each solved instance. */
  readonly seconds: readonly number[];
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [640, 400, 60, 120, 20, 50];
const COLOURS = ['#0b62a4', '#c2570c'];

/** How many of `total` instances each tool solves within a given time, as SVG. */
export function cactusPlot(series: readonly Series[], total: number, limit: number): string {
  const x = (seconds: number): string => (LEFT + (seconds / limit) * (WIDTH - LEFT - RIGHT)).toFixed(1);
  const y = (count: number): string => (HEIGHT - BOTTOM - (count / total) * (HEIGHT - TOP - BOTTOM)).toFixed(1);
  const text = (at: string, content: string | number): string => `<text ${at}>${content}</text>`;
  const grid = [0, 1, 2, 3, 4].flatMap((tick) => {
    const [seconds, count] = [(limit * tick) / 4, Math.round((total * tick) / 4)];
    return [
      `<path d="M${x(0)} ${y(count)}H${x(limit)}M${x(seconds)} ${y(0)}V${y(total)}" stroke="#ddd"/>`,
      text(`x="${LEFT - 8}" y="${y(count)}" dy="4" text-anchor="end"`, count),
      text(`x="${x(seconds)}" y="${y(0)}" dy="18" text-anchor="middle"`, seconds),
    ];
  });
  const curves = series.flatMap(({ name, seconds }, index) => {
    const steps = seconds.toSorted((a, b) => a - b).map((time, rank) => `H${x(time)}V${y(rank + 1)}`);
    const colour = COLOURS[index % COLOURS.length];
    return [
      `<path d="M${x(0)} ${y(0)}${steps.join('')}H${x(limit)}" fill="none" stroke="${colour}" stroke-width="2"/>`,
      text(`x="${x(limit)}" y="${y(seconds.length)}" dx="8" dy="4" fill="${colour}"`, `${name}: ${seconds.length}`),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    ...grid,
    ...curves,
    text(`x="${x(limit / 2)}" y="${HEIGHT - 10}" text-anchor="middle"`, 'seconds'),
    text(`transform="translate(18 ${y(total / 2)}) rotate(-90)" text-anchor="middle"`, 'solved'),
    '</svg>\n',
  ].join('\n');
}
