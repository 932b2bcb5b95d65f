/** The browser that tests, measures and photographs the page. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome'];

export function launchChromium(): Promise<Browser> {
  const { GATEPROOF_CHROMIUM, PATH = '' } = process.env;
  const candidates = COMMANDS.flatMap((command) => PATH.split(delimiter).map((folder) => join(folder, command)));
  const executablePath = GATEPROOF_CHROMIUM || candidates.find((path) => existsSync(path));
  if (!executablePath) throw new Error('Chromium is not on PATH: install it, or set GATEPROOF_CHROMIUM to its path');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}
