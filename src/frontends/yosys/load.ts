import { readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { patchSlang } from './slang-patches.ts';

/** The pinned package copies a whole file at each write to it, which takes minutes for a netlist of 30 MB. */
export const QUADRATIC_WRITE =
  /const newData = new Uint8Array\((Math\.max\(this\.file\.data\.length, offset \+ contents\.length\))\);\s*newData\.set\(this\.file\.data\);/;

/** Where the package has made the file system of a run, which knows only the files that it was given. */
export const MADE_ROOT = 'environment.root = directoryFromTree(files);';

/** It reads its 67 MB of code through several streams, each of which copies them. */
export const STREAMED_CODE =
  /await fetch3\((new URL\("[^"]*\.wasm", import\.meta\.url\))\)\.then\(compileWasmModule\)/g;

export const STREAMED_FILES = 'resourceModule.filesystem(fetchFn)';

export interface VirtualFile {
  readonly data: Uint8Array;
}

export interface VirtualRoot {
  /** Finds, makes or removes an entry, and throws a string if it cannot. */
  traverse(path: string, action?: { readonly create?: unknown; readonly remove?: boolean }): VirtualFile | VirtualRoot;
}

type Yosys = typeof import('@yowasp/yosys');
type RunOptions = NonNullable<Parameters<Yosys['runYosys']>[2]> & {
  /** Called before the run, to change how its files are found. */
  readonly mount?: (root: VirtualRoot, fileOf: (data: Uint8Array) => VirtualFile) => void;
};

/** `data` at a greater length, in a buffer that doubles when it is full. */
function lengthened(data: Uint8Array, length: number): Uint8Array {
  if (data.byteOffset + length <= data.buffer.byteLength) return new Uint8Array(data.buffer, data.byteOffset, length);
  const roomy = new Uint8Array(2 * length);
  roomy.set(data);
  return roomy.subarray(0, length);
}

declare const WebAssembly: { compile(bytes: Uint8Array): Promise<unknown> };

/** The package calls this for each of its modules. */
export function compileModule(url: URL): Promise<unknown> {
  const bytes = readFileSync(url);
  if (url.pathname.endsWith('yosys.core.wasm')) patchSlang(bytes);
  return WebAssembly.compile(bytes);
}

/** Imports Yosys with those statements changed. The package exports no way to reach its file system. */
async function loadYosys(): Promise<Yosys> {
  const bundle = import.meta.resolve('@yowasp/yosys');
  const hooks = registerHooks({
    load(url, context, nextLoad) {
      const loaded = nextLoad(url, context);
      if (url !== bundle) return loaded;
      const source = Buffer.from(loaded.source as Uint8Array)
        .toString()
        .replace(QUADRATIC_WRITE, `const newData = (${lengthened})(this.file.data, $1);`)
        .replace(STREAMED_CODE, `await (await import(${JSON.stringify(import.meta.url)})).compileModule($1)`)
        .replace(
          STREAMED_FILES,
          '{ share: unpackTarFilesystem(process.getBuiltinModule("fs").readFileSync(new URL("yosys-resources.0.tar", import.meta.url)).buffer) }',
        )
        .replace(MADE_ROOT, '$& options.mount?.(environment.root, (data) => new File(data));');
      return { ...loaded, source };
    },
  });
  try {
    return await import('@yowasp/yosys');
  } finally {
    hooks.deregister();
  }
}

export type Files = Parameters<Yosys['runYosys']>[1];

export interface Run {
  readonly stdout: Buffer;
  readonly stderr: Buffer;
  /** Both streams, in the order in which they were written. */
  readonly log: () => string;
  /** The files after the run. There are none if it failed. */
  readonly files?: Files;
  /** Why it failed. */
  readonly failure?: unknown;
}

/** `isLong` says that the run is long enough for optimising the code to pay. */
export async function runYosys(
  args: readonly string[],
  files: Files,
  { mount, isLong = false }: Pick<RunOptions, 'mount'> & { readonly isLong?: boolean } = {},
): Promise<Run> {
  const chunks: { bytes: Uint8Array; isError: boolean }[] = [];
  const collector = (isError: boolean) => (bytes: Uint8Array | null) =>
    void (bytes && chunks.push({ bytes: bytes.slice(), isError }));
  const joined = (isError?: boolean): Buffer =>
    Buffer.concat(chunks.filter((chunk) => chunk.isError === (isError ?? chunk.isError)).map(({ bytes }) => bytes));
  const streams = (): Run => ({ stdout: joined(false), stderr: joined(true), log: () => joined().toString() });
  const yosys = await loadYosys();
  // A short run calls a small part of the code, and optimising that takes longer than it saves.
  setFlagsFromString(`--wasm-lazy-validation${isLong ? '' : ' --no-wasm-dynamic-tiering --no-wasm-tier-up'}`);
  try {
    const options: RunOptions = {
      stdout: collector(false),
      stderr: collector(true),
      decodeASCII: false,
      fetchProgress: () => {},
      mount,
    };
    const result = await yosys.runYosys(['-Q', '-T', ...args], files, options);
    return { ...streams(), files: result };
  } catch (failure) {
    return { ...streams(), failure };
  } finally {
    setFlagsFromString('--wasm-dynamic-tiering --wasm-tier-up');
  }
}

export type Outcome =
  { readonly netlist: string; readonly log: string } | { readonly netlist?: undefined; readonly log: string };

export const NETLIST_FILE = 'netlist.json';

/** Runs a script that ends by writing `NETLIST_FILE`. */
export async function callYosys(args: readonly string[], files: Files, mount?: RunOptions['mount']): Promise<Outcome> {
  const run = await runYosys(args, files, { mount });
  const netlist = run.files?.[NETLIST_FILE];
  if (netlist instanceof Uint8Array) return { netlist: Buffer.from(netlist).toString(), log: run.log() };
  return { log: `${run.log()}\nERROR: ${run.failure instanceof Error ? run.failure.message : String(run.failure)}` };
}
