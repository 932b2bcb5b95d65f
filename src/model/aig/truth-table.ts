/** Boolean functions of up to five pins, as the 32 bits of an integer: bit m is the value on minterm m. */

export const PINS = 5;

/** The function "pin i". */
export const PIN = Int32Array.of(0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000);

/** The function with `pin` fixed to `value`, 0 or 1. */
export function cofactor(table: number, pin: number, value: number): number {
  const half = table & (value ? PIN[pin] : ~PIN[pin]);
  return half | (value ? half >>> (1 << pin) : half << (1 << pin));
}

export const dependsOn = (table: number, pin: number): boolean => ((table ^ (table >>> (1 << pin))) & ~PIN[pin]) !== 0;

export const negatePin = (table: number, pin: number): number =>
  ((table & PIN[pin]) >>> (1 << pin)) | ((table & ~PIN[pin]) << (1 << pin));

/** The function that reads pin `to` wherever it read pin `from`. */
export const redirectPin = (table: number, from: number, to: number): number =>
  (cofactor(table, from, 1) & PIN[to]) | (cofactor(table, from, 0) & ~PIN[to]);

/** Minato and Morreale's irredundant sum of products between `lower` and `upper`. Returns the function it covers. */
function irredundantCover(lower: number, upper: number, pins: number, prefix: number, cubes: number[]): number {
  if (lower === 0) return 0;
  if (upper === -1) {
    cubes.push(prefix);
    return -1;
  }
  let pin = pins - 1;
  while (!dependsOn(lower, pin) && !dependsOn(upper, pin)) pin--;
  const [lower0, lower1] = [cofactor(lower, pin, 0), cofactor(lower, pin, 1)];
  const [upper0, upper1] = [cofactor(upper, pin, 0), cofactor(upper, pin, 1)];
  const when0 = irredundantCover(lower0 & ~upper1, upper0, pin, prefix | (2 << (2 * pin)), cubes);
  const when1 = irredundantCover(lower1 & ~upper0, upper1, pin, prefix | (1 << (2 * pin)), cubes);
  const rest = irredundantCover((lower0 & ~when0) | (lower1 & ~when1), upper0 & upper1, pin, prefix, cubes);
  return (when0 & ~PIN[pin]) | (when1 & PIN[pin]) | rest;
}

const MAX_CACHED_COVERS = 1 << 17;
const covers = new Map<number, readonly number[]>();

/** A sum of products for `table`. In each cube, bit 2i asks for pin i to be true and bit 2i + 1 for it to be false. */
export function cover(table: number): readonly number[] {
  const known = covers.get(table);
  if (known !== undefined) return known;
  const cubes: number[] = [];
  irredundantCover(table, table, PINS, 0, cubes);
  if (covers.size === MAX_CACHED_COVERS) covers.clear();
  covers.set(table, cubes);
  return cubes;
}
