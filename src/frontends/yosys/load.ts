import { registerHooks } from 'node:module';
import { setFlagsFromString } from 'node:v8';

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
        .replace(STREAMED_CODE, 'await WebAssembly.compile(process.getBuiltinModule("fs").readFileSync($1))')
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

export type Outcome =
  { readonly netlist: string; readonly log: string } | { readonly netlist?: undefined; readonly log: string };

export const NETLIST_FILE = 'netlist.json';

/** Runs a script that ends by writing `NETLIST_FILE`. */
export async function callYosys(
  args: readonly string[],
  files: Parameters<Yosys['runYosys']>[1],
  mount?: RunOptions['mount'],
): Promise<Outcome> {
  const chunks: Uint8Array[] = [];
  const collect = (bytes: Uint8Array | null): void => void (bytes && chunks.push(bytes.slice()));
  const log = (): string => Buffer.concat(chunks).toString();
  const { runYosys } = await loadYosys();
  // A run calls a small part of the code, and optimising that takes longer than it saves.
  setFlagsFromString('--wasm-lazy-validation --no-wasm-dynamic-tiering --no-wasm-tier-up');
  try {
    const options: RunOptions = {
      stdout: collect,
      stderr: collect,
      decodeASCII: false,
      fetchProgress: () => {},
      mount,
    };
    const result = await runYosys(['-Q', '-T', ...args], files, options);
    return { netlist: Buffer.from(result?.[NETLIST_FILE] as Uint8Array).toString(), log: log() };
  } catch (error) {
    return { log: `${log()}\nERROR: ${error instanceof Error ? error.message : String(error)}` };
  } finally {
    setFlagsFromString('--wasm-dynamic-tiering --wasm-tier-up');
  }
}
