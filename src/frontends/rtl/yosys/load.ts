import { registerHooks } from 'node:module';

/** The pinned package copies a whole file at each write to it, which takes minutes for a netlist of 30 MB. */
export const QUADRATIC_WRITE =
  /const newData = new Uint8Array\((Math\.max\(this\.file\.data\.length, offset \+ contents\.length\))\);\s*newData\.set\(this\.file\.data\);/;

/** `data` at a greater length, in a buffer that doubles when it is full. */
function lengthened(data: Uint8Array, length: number): Uint8Array {
  if (data.byteOffset + length <= data.buffer.byteLength) return new Uint8Array(data.buffer, data.byteOffset, length);
  const roomy = new Uint8Array(2 * length);
  roomy.set(data);
  return roomy.subarray(0, length);
}

/** Imports Yosys with that one statement replaced. The package exports no way to reach its file system. */
export async function loadYosys(): Promise<typeof import('@yowasp/yosys')> {
  const bundle = import.meta.resolve('@yowasp/yosys');
  const hooks = registerHooks({
    load(url, context, nextLoad) {
      const loaded = nextLoad(url, context);
      if (url !== bundle) return loaded;
      const source = Buffer.from(loaded.source as Uint8Array).toString();
      return {
        ...loaded,
        source: source.replace(QUADRATIC_WRITE, `const newData = (${lengthened})(this.file.data, $1);`),
      };
    },
  });
  try {
    return await import('@yowasp/yosys');
  } finally {
    hooks.deregister();
  }
}
