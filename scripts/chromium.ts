/** The browser that tests, measures and photographs the HTML report. */
import { type Browser, chromium } from 'playwright-core';
import { findChromium } from './find-command.ts';

export function launchChromium(): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('Chromium is not on PATH: install it, or set GATEPROOF_CHROMIUM to its path');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}
