/** Unpacks what the page holds, when it is asked for. */
import { useEffect, useState } from 'preact/hooks';
import type { Part } from '../contents.ts';

export async function readBytes(part: Part): Promise<Uint8Array> {
  const text = atob(document.getElementById(part)?.textContent ?? '');
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export const readText = async (part: Part): Promise<string> => new TextDecoder().decode(await readBytes(part));

/** Remembers the results for the `count` keys that were used last. */
export function remembering<Key, Value>(count: number, make: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key) => {
    const value = values.get(key) ?? make(key);
    values.delete(key);
    values.set(key, value);
    for (const oldest of values.keys()) if (values.size > count) values.delete(oldest);
    return value;
  };
}

/** What `load` gives for `key`. Both fields are absent until then. */
export function useLoaded<Key, Value>(
  key: Key | undefined,
  load: (key: Key) => Promise<Value>,
): { value?: Value; error?: string } {
  const [state, setState] = useState<{ key?: Key; value?: Value; error?: string }>({});
  useEffect(() => {
    if (key === undefined) return undefined;
    let isWanted = true;
    load(key).then(
      (value) => isWanted && setState({ key, value }),
      (error: unknown) => isWanted && setState({ key, error: String(error) }),
    );
    return () => (isWanted = false);
  }, [key]);
  return state.key === key ? state : {};
}
