/** Finds installed programs, for the tests and the scripts. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The path of the first of `commands` that is on `PATH`. */
export function findCommand(...commands: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return commands.flatMap((command) => folders.map((folder) => join(folder, command))).find((path) => existsSync(path));
}

export const findChromium = (): string | undefined =>
  process.env.GATEPROOF_CHROMIUM || findCommand('chromium', 'chromium-browser', 'google-chrome');
