/** Runs the examples, and photographs their pages for the documentation. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { launchChromium } from './chromium.ts';

interface Shot {
  readonly name: string;
  readonly command: string;
  readonly height: number;
  readonly isDark?: boolean;
  pose(page: Page): Promise<unknown>;
}

async function follow(page: Page, ...signals: string[]): Promise<void> {
  for (const signal of signals) await page.locator('.causes button', { hasText: signal }).first().click();
}

const SHOTS: readonly Shot[] = [
  {
    name: 'why',
    command: 'prove examples/fifo/fifo_bug.sv --jobs 1',
    height: 720,
    // Back to the cycle in which a word was counted, but not stored.
    pose: (page) => follow(page, 'data_out', 'slots', 'slots', 'slots'),
  },
  {
    name: 'graph',
    command: 'complete examples/sdram/gaps/open_output.itl',
    height: 880,
    pose: (page) => page.locator('.diagram').waitFor(),
  },
  {
    name: 'runs-dark',
    command: 'complete examples/sdram/gaps/open_output.itl',
    height: 900,
    isDark: true,
    async pose(page) {
      await page.locator('.gaps button').click();
      await page.locator('canvas[data-painted]').waitFor();
    },
  },
];

// The pages show their paths, so the runs happen in a folder where those are short.
const folder = mkdtempSync(join(tmpdir(), 'gateproof-screenshots-'));
symlinkSync(resolve('examples'), join(folder, 'examples'), 'junction');
const browser = await launchChromium();
try {
  for (const { name, command, height, isDark, pose } of SHOTS) {
    const words = [resolve('src/cli/main.ts'), ...command.split(' '), '--html', `${name}.html`];
    const { status, stderr } = spawnSync(process.execPath, words, { cwd: folder, encoding: 'utf8' });
    if (status !== 1) throw new Error(`gateproof ${command} was to find a fault, but ended with ${status}\n${stderr}`);
    const page = await browser.newPage({ viewport: { width: 1280, height }, colorScheme: isDark ? 'dark' : 'light' });
    await page.goto(pathToFileURL(join(folder, `${name}.html`)).href);
    await pose(page);
    await page.mouse.move(0, 0);
    await page.waitForTimeout(300);
    await page.screenshot({ path: `docs/images/${name}.png` });
    console.log(`docs/images/${name}.png`);
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
