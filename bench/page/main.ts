/** How long a large page takes to open in Chromium: from the start of navigation to the frame after its waveform is drawn. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from '../../scripts/chromium.ts';
import { AigBuilder } from '../../src/model/aig/aig-builder.ts';
import { FALSE, gateCount } from '../../src/model/aig/aig.ts';
import type { Design } from '../../src/model/aig/design.ts';
import { type Exhibit, pathOf } from '../../src/model/result/exhibit.ts';
import type { Result } from '../../src/model/result/result.ts';
import * as words from '../../src/model/word/gates.ts';
import { formatPage } from '../../src/report/html/index.ts';

const [PROPERTIES, FAILURES, CYCLES, SIGNALS, INPUTS] = [500, 10, 5000, 200, 20];
const WIDTHS = [1, 8, 16, 32];
const RUNS = 7;
const LIMIT_SECONDS = 2;

/** Random inputs feed a chain of accumulators, so that nearly every word changes in every cycle. */
function designOf(): Design {
  const builder = new AigBuilder();
  const all = Array.from({ length: SIGNALS }, (_, index) =>
    Array.from({ length: WIDTHS[index % WIDTHS.length] }, () =>
      index < INPUTS ? builder.input() : builder.latch(FALSE),
    ),
  );
  for (let index = INPUTS; index < SIGNALS; index++) {
    const sum = words.add(builder, all[index], all[index - INPUTS]);
    all[index].forEach((latch, bit) => builder.setNext(latch, sum[bit]));
  }
  const { aig, map } = builder.finish();
  const signals = all.map((bits, index) => ({
    ...{ scope: ['top'], name: `signal_${index}`, bits: bits.map(map) },
    role: index < INPUTS ? ('input' as const) : ('register' as const),
  }));
  return { name: 'top', aig, signals, assumptions: [], properties: [], warnings: [] };
}

function pageOf(design: Design): string {
  const { inputCount, next } = design.aig;
  const exhibits: Exhibit[] = [];
  let seed = 1;
  const randomBit = (): number => (seed = (Math.imul(seed, 1664525) + 1013904223) | 0) >>> 31;
  const results = Array.from({ length: PROPERTIES }, (_, index): Result => {
    const about = {
      name: `top.check_${index}`,
      source: `top.sv:${index + 1}`,
      vacuous: false,
      seconds: 1,
      checked: true,
    };
    if (index >= FAILURES) return { ...about, kind: 'assert', status: 'proved' };
    const inputs = new Uint8Array(CYCLES * inputCount).map(randomBit);
    const waveform = { design, trace: { state: new Uint8Array(next.length), inputs, length: CYCLES }, forcing: inputs };
    const explanation = { cycles: [], signals: [] };
    exhibits[index] = { waveforms: [waveform], focus: design.signals.map(pathOf), end: CYCLES - 1 };
    return { ...about, kind: 'assert', status: 'failed', depth: CYCLES - 1, explanation };
  });
  const source = results.map((_, index) => `check_${index}: assert property (signal_0 |=> signal_1 != ${index});\n`);
  return formatPage({ schema: 1, status: 'fail', results, warnings: [], seconds: 1 }, { exhibits, graphs: [] }, () =>
    source.join(''),
  );
}

/** Runs in the page. Its value is the time of the first frame after one that shows the waveform. */
const WATCH = `window.drawn = new Promise((resolve) => {
  const look = () => requestAnimationFrame(document.querySelector('canvas[data-painted]') ? () => resolve(performance.now()) : look);
  look();
})`;

const design = designOf();
const html = pageOf(design);
const folder = mkdtempSync(join(tmpdir(), 'gateproof-page-'));
const browser = await launchChromium();
try {
  const file = join(folder, 'page.html');
  writeFileSync(file, html);
  const times: number[] = [];
  for (let run = 0; run < RUNS; run++) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.addInitScript(WATCH);
    await page.goto(pathToFileURL(file).href);
    times.push((await page.evaluate<number>('window.drawn')) / 1000);
    await page.close();
  }
  const median = times.toSorted((a, b) => a - b)[RUNS >> 1];
  console.log(
    `${PROPERTIES} properties, ${FAILURES} traces of ${CYCLES} cycles, ${SIGNALS} signals, ${gateCount(design.aig)} gates`,
  );
  console.log(`Chromium ${browser.version()}; ${cpus()[0].model}; load ${loadavg()[0].toFixed(1)}`);
  console.log(`${(html.length / 1e6).toFixed(1)} MB; opens in ${times.map((time) => time.toFixed(2)).join(', ')} s`);
  console.log(`median ${median.toFixed(2)} s, against a limit of ${LIMIT_SECONDS} s`);
  process.exitCode = median < LIMIT_SECONDS ? 0 : 1;
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
