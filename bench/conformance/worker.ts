/** The process in which tests are selected, converted and judged, so that a crash or a hang costs only one. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { convert } from './conversion.ts';
import { judge, type Judgement } from './judge.ts';
import { Outline } from './outline.ts';
import { preprocess } from './preprocess.ts';
import { hasRealsOrStrings, reasonToSkip } from './selection.ts';
import type { Test } from './suites.ts';

export interface Job {
  readonly test: Test;
  /** Where the converted test goes. */
  readonly folder: string;
  readonly scratch: string;
  readonly isJudged: boolean;
}

export interface Outcome {
  readonly status: Judgement['status'] | 'skipped' | 'selected';
  readonly detail: string;
  readonly top?: string;
  readonly hasRealsOrStrings?: boolean;
}

/** A test that is to be judged is first reported as selected. Every later message replaces the one before. */
async function run({ test, folder, scratch, isJudged }: Job, report: (outcome: Outcome) => void): Promise<void> {
  const source = preprocess(test, scratch);
  if (source === undefined)
    return report({ status: 'skipped', detail: 'the installed Verilator cannot preprocess it' });
  const outline = new Outline(source);
  const reason = reasonToSkip(outline, test.suite);
  if (reason !== undefined) return report({ status: 'skipped', detail: reason });
  const { text, top } = convert(outline, test);
  const path = join(folder, test.suite, `${test.name}.${test.isSystemVerilog ? 'sv' : 'v'}`);
  mkdirSync(join(folder, test.suite), { recursive: true });
  writeFileSync(path, text, 'latin1');
  const about = { top, hasRealsOrStrings: hasRealsOrStrings(outline) };
  report({ ...about, status: 'selected', detail: '' });
  if (!isJudged) return;
  let judgement = await judge(test, path, top);
  if (judgement.status === 'differs' && test.suite === 'test_regress' && /[=!]==/.test(text)) {
    // Verilator has two states, so its tests may use `===` on a register that a four-state simulator has as `x`.
    writeFileSync(path, text.replaceAll(/([=!]=)=/g, '$1 '), 'latin1');
    const second = await judge(test, path, top);
    if (second.status === 'agrees') judgement = { ...second, detail: `${second.detail}, in two states` };
    else writeFileSync(path, text, 'latin1');
  }
  report({ ...about, ...judgement });
}

process.on('message', (job: Job) => {
  void run(job, (outcome) => process.send?.(outcome)).then(() => process.send?.('done'));
});
