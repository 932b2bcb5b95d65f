import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';

const MAX_BYTES = 256 * 2 ** 20;
const ENTRY = /^[\da-f]{64}\.json\.gz$/;

const cacheFolder = (): string =>
  process.env.GATEPROOF_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'gateproof');

/**
 * The bytes that were stored under `key`, or else new ones, which are then stored. The cache is only a shortcut: a
 * damaged entry fails gzip's checksum, and neither that nor a folder that cannot be written is an error.
 */
export async function cached(key: string, compute: () => Promise<Buffer>): Promise<Buffer> {
  const folder = cacheFolder();
  const path = join(folder, `${createHash('sha256').update(key).digest('hex')}.json.gz`);
  const stored = attempt(() => gunzipSync(readFileSync(path)));
  if (stored) {
    attempt(() => utimesSync(path, new Date(), new Date()));
    return stored;
  }
  const bytes = await compute();
  attempt(() => {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const partial = `${path}.${process.pid}`;
    writeFileSync(partial, gzipSync(bytes, { level: 1 }));
    renameSync(partial, path);
    evict(folder);
  });
  return bytes;
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Removes the entries that were used longest ago, down to the limit. */
function evict(folder: string): void {
  const entries = readdirSync(folder)
    .filter((name) => ENTRY.test(name))
    .map((name) => ({ path: join(folder, name), stats: statSync(join(folder, name)) }))
    .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
  let total = 0;
  for (const { path, stats } of entries) if ((total += stats.size) > MAX_BYTES) rmSync(path, { force: true });
}
