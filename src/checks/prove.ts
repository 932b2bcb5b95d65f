import type { Timing } from '../model/design.ts';
import { overallStatus, type ProveReport, type TimingInfo } from '../model/result.ts';
import { Prover } from '../run/prover.ts';
import { EvidenceWriter } from './evidence-writer.ts';
import { type Input, readInput } from './input.ts';
import { type ProveOptions, validateProve } from './options.ts';
import { infoOf } from './property.ts';
import { RunClock } from './run-clock.ts';
import { selectProperties } from './selection.ts';
import { settleProperties } from './settle.ts';

/**
 * Proves the assertions and reaches the covers of SystemVerilog files, or of one AIGER or BTOR2 file, and writes the
 * evidence. Rejects with an `InputError` for bad options or input; a property that fails is a result, not an error.
 */
export async function prove(files: readonly string[], options: ProveOptions = {}): Promise<ProveReport> {
  validateProve(files, options);
  const { jobs, engine, depth, onProgress = (): void => {} } = options;
  const clock = new RunClock(options);
  const { signal } = clock;
  const warnings: string[] = [];

  // A listener that throws must end the run, wherever it was called from.
  let fail: (error: unknown) => void = () => {};
  const failure = new Promise<never>((_, reject) => (fail = reject));
  let listening = true;
  const emit: typeof onProgress = (event) => {
    try {
      if (listening) onProgress(event);
    } catch (error) {
      fail(error);
    }
  };
  const warn = (message: string): void => {
    if (warnings.includes(message)) return;
    warnings.push(message);
    emit({ type: 'warning', message });
  };
  const report = (found: Pick<ProveReport, 'design' | 'timing' | 'results'>): ProveReport => ({
    schema: 1,
    command: 'prove',
    status: overallStatus(found.results),
    ...found,
    warnings,
    ...(clock.stopped && { stopped: clock.stopped }),
    seconds: clock.seconds,
  });

  // The workers start up while the design is read.
  const prover = new Prover({ jobs, engine, depth, signal, onWarning: warn });
  const run = async (): Promise<ProveReport> => {
    let input: Input;
    try {
      clock.throwIfStopped();
      input = await readInput(files, options, clock);
    } catch (error) {
      if (clock.stopped) return report({ results: [] });
      throw error;
    }
    const { design } = input;
    design.warnings.forEach(warn);
    const selected = selectProperties(design, options.properties);
    const evidence = new EvidenceWriter(input, files, options, { signal, warn });
    const about = { design: design.name, ...(design.timing && { timing: timingInfo(design.timing) }) };
    emit({ type: 'design', ...about, properties: selected.map((index) => infoOf(design.properties[index])) });
    return report({
      ...about,
      results: await settleProperties(input, selected, { prover, evidence, clock, emit, warn }),
    });
  };
  try {
    return await Promise.race([failure, run()]);
  } finally {
    listening = false;
    clock.close();
    await prover.close();
  }
}

function timingInfo(timing: Timing): TimingInfo {
  switch (timing.model) {
    case 'cycle':
      return { model: 'cycle', clock: timing.clock, edge: timing.edge };
    case 'event':
      return { model: 'event', reason: timing.reason };
    case 'free':
      return { model: 'free' };
  }
}
