import { createRequire } from 'node:module';

import { cached } from '../../yosys/cache.ts';
import { callYosys, NETLIST_FILE, type Outcome } from '../../yosys/load.ts';

/** Everything that a run of Yosys depends on. The user's text is only ever in files, never in the script. */
export interface Request {
  readonly source: string;
  readonly top: string;
  readonly parameters: Readonly<Record<string, string>>;
  /** Files for `$readmemh` and `$readmemb`. */
  readonly data: Readonly<Record<string, string>>;
}

export const SOURCE_FILE = 'design.sv';

const SLANG_OPTIONS = [
  '-j 1',
  '--no-proc',
  '--no-synthesis-define',
  '--no-default-translate-off-format',
  '--ignore-timing',
  '--allow-dual-edge-ff',
  '--allow-use-before-declare',
  '--allow-hierarchical-const',
  '--allow-toplevel-iface-ports',
  '--allow-dup-initial-drivers',
  '--relax-enum-conversions',
  '--unroll-limit 1000000',
  '--diag-source=false',
];

/** No optimiser runs: they resolve `x` as they please. */
const SCRIPT = `read_slang ${SLANG_OPTIONS.join(' ')} -f options.f ${SOURCE_FILE}; proc_rmdead; proc_prune; proc_mux; proc_clean; flatten; write_json ${NETLIST_FILE}`;

const quoted = (text: string): string => text.replaceAll(/[^\w]/g, '\\$&');

/** Elaborates a design into Yosys's JSON netlist. */
export async function runYosys(request: Request, useCache: boolean): Promise<Outcome> {
  const { dependencies } = createRequire(import.meta.url)('../../../../package.json') as {
    dependencies: Record<string, string>;
  };
  const key = JSON.stringify([dependencies['@yowasp/yosys'], SCRIPT, request]);
  return useCache ? cached(key, () => elaborate(request)) : elaborate(request);
}

async function elaborate({ source, top, parameters, data }: Request): Promise<Outcome> {
  const options = [
    `--top ${quoted(top)}`,
    ...Object.entries(parameters).map(([name, value]) => `-G ${quoted(`${name}=${value}`)}`),
  ];
  const files = { ...data, [SOURCE_FILE]: source, 'options.f': `${options.join('\n')}\n` };
  return callYosys(['-p', SCRIPT], files);
}
