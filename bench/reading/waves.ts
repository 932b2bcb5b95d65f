import { closeSync, openSync, readSync } from 'node:fs';

function* linesOf(path: string): Generator<string, void> {
  const file = openSync(path, 'r');
  const buffer = Buffer.alloc(1 << 20);
  let rest = '';
  for (let size = readSync(file, buffer); size > 0; size = readSync(file, buffer)) {
    const lines = (rest + buffer.toString('latin1', 0, size)).split('\n');
    rest = lines.pop() ?? '';
    yield* lines;
  }
  closeSync(file);
}

/** Follows a VCD file that Verilator wrote, forwards in time, without holding it in memory. */
export class Waves {
  /** The identifier of each variable, by its path from below the top module. */
  readonly codes = new Map<string, string>();
  readonly #values = new Map<string, string>();
  readonly #lines: Generator<string, void>;
  #upcoming = -1;

  constructor(path: string) {
    this.#lines = linesOf(path);
    const scope: string[] = [];
    for (let line = this.#line(); line !== undefined && !line.includes('$enddefinitions'); line = this.#line()) {
      const [keyword, ...fields] = line.trim().split(/\s+/);
      if (keyword === '$scope') scope.push(fields[1].replace(/\((-?\d+)\)/g, '[$1]'));
      else if (keyword === '$upscope') scope.pop();
      else if (keyword === '$var' && scope.length > 1)
        this.codes.set([...scope.slice(2), fields[3].replace(/\((-?\d+)\)/g, '[$1]')].join('.'), fields[2]);
    }
  }

  #line(): string | undefined {
    return this.#lines.next().value ?? undefined;
  }

  advanceTo(time: number): void {
    while (this.#upcoming <= time) {
      const line = this.#line();
      if (line === undefined) this.#upcoming = Infinity;
      else if (line.startsWith('#')) this.#upcoming = Number(line.slice(1));
      else if (/^[01]/.test(line)) this.#values.set(line.slice(1), line[0]);
      else if (line.startsWith('b')) {
        const space = line.indexOf(' ');
        this.#values.set(line.slice(space + 1), line.slice(1, space));
      }
    }
  }

  /** A variable's present value in binary, with the most significant bit first. */
  digits(code: string): string | undefined {
    return this.#values.get(code);
  }
}
