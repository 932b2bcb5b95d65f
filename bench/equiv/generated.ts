/** Circuits that ABC and Yosys make from the benchmark's own. They are kept from one run to the next. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const CACHE = join(tmpdir(), 'gateproof-equiv-bench');
export const LIBRARY = fileURLToPath(new URL('../../examples/equiv/cells.lib', import.meta.url));

/** Files by name. */
type Inputs = Readonly<Record<string, string | Buffer>>;

/** The file `name`, in a folder that belongs to what it is made from. `make` runs in a scratch folder with `inputs`. */
function cached(name: string, recipe: string, inputs: Inputs, make: (folder: string) => string): string {
  const hash = createHash('sha256').update(recipe);
  for (const contents of Object.values(inputs)) hash.update(contents);
  const folder = join(CACHE, hash.digest('hex').slice(0, 10));
  const path = join(folder, name);
  if (existsSync(path)) return path;
  mkdirSync(folder, { recursive: true });
  const scratch = mkdtempSync(join(folder, 'scratch-'));
  try {
    for (const [file, contents] of Object.entries(inputs)) writeFileSync(join(scratch, file), contents);
    const log = make(scratch);
    const made = join(scratch, `out${extname(name)}`);
    if (!existsSync(made)) throw new Error(`'${recipe}' did not make ${name}:\n${log}`);
    renameSync(made, path);
  } finally {
    rmSync(scratch, { recursive: true });
  }
  return path;
}

export const written = (name: string, contents: string | Buffer): string =>
  cached(name, '', { [`out${extname(name)}`]: contents }, () => '');

/** `source` after ABC's `script`, as AIGER or BLIF by the ending of `name`. */
export function byAbc(name: string, source: string, script: string): string {
  const input = `in${extname(source)}`;
  const commands = `read ${input}; ${script}; ${name.endsWith('.aig') ? 'write_aiger -s out.aig' : 'write_blif out.blif'}`;
  return cached(name, commands, { [input]: readFileSync(source) }, (cwd) =>
    execFileSync('berkeley-abc', ['-c', commands], { cwd, encoding: 'utf8' }),
  );
}

function byYosys(name: string, source: string, script: string): string {
  return cached(name, script, { 'in.v': readFileSync(source), 'cells.lib': readFileSync(LIBRARY) }, (cwd) =>
    execFileSync('yosys', ['-q', '-p', script], { cwd, encoding: 'utf8', stdio: 'pipe' }),
  );
}

const topOption = (top: string | undefined): string => (top === undefined ? '-auto-top' : `-top ${top}`);

/** Yosys's whole synthesis, with ABC's optimisation, onto the cells of LIBRARY. */
export const synthesised = (name: string, source: string, top?: string): string =>
  byYosys(
    name,
    source,
    `read_verilog -sv in.v; synth -flatten ${topOption(top)}; dfflibmap -liberty cells.lib; abc -liberty cells.lib; ` +
      'opt_clean; write_verilog -noattr -noexpr out.v',
  );

/** RTL or a netlist as BLIF with no optimisation, since ABC reads neither. */
export const asBlif = (name: string, source: string, top?: string): string =>
  byYosys(
    name,
    source,
    `read_verilog -sv in.v; hierarchy ${topOption(top)}; read_liberty -ignore_miss_func cells.lib; proc; flatten; ` +
      `hierarchy; memory; techmap; async2sync; dffunmap; setundef -undriven -zero; opt_clean -purge; write_blif out.blif`,
  );
