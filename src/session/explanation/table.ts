/** The few values of an exhibit that go into a result. */
import { type Lit, nodeOf } from '../../model/aig/aig.ts';
import type { Signal } from '../../model/aig/design.ts';
import { play } from '../../model/aig/playback.ts';
import { type Exhibit, pathOf, type Waveform } from '../../model/result/exhibit.ts';
import type { Explanation } from '../../model/result/result.ts';

import { forcingSignals, isInput } from './focus.ts';

const MAX_ROWS = 10;
const MAX_CYCLES = 12;

/** The last cycles, after those around the start. */
function cyclesOf({ waveforms: [{ trace }], start, end = trace.length - 1 }: Exhibit): number[] {
  const last = Math.min(trace.length - 1, Math.max(end, start ?? 0));
  const early = [start ?? [], start === undefined ? [] : start + 1, trace.loop ?? []]
    .flat()
    .filter((cycle) => cycle <= last);
  const cycles = new Set(early);
  for (let cycle = last; cycle >= 0 && cycles.size < MAX_CYCLES; cycle--) cycles.add(cycle);
  return [...cycles].sort((a, b) => a - b);
}

function formatValue({ bits, labels }: Signal, valueOf: (lit: Lit) => number): string {
  const value = BigInt(`0b0${bits.map(valueOf).reverse().join('')}`);
  return labels?.[value.toString()] ?? value.toString(16).padStart(Math.ceil(bits.length / 4), '0');
}

type Row = Explanation['signals'][number];

function rowsOf(
  { design, trace, label, forcing }: Waveform,
  paths: readonly string[],
  cycles: readonly number[],
): Map<string, Row> {
  const wanted = new Set(paths);
  const { inputCount } = design.aig;
  const rows = design.signals
    .filter((signal) => wanted.has(pathOf(signal)))
    .map((signal) => ({ signal, values: new Array<string>() }));
  let cycle = 0;
  for (const valueOf of play(design.aig, trace)) {
    if (cycles.includes(cycle++)) for (const { signal, values } of rows) values.push(formatValue(signal, valueOf));
  }
  return new Map(
    rows.map(({ signal, values }) => {
      const inputs = isInput(design, signal) ? signal.bits.map(nodeOf).filter((node) => node > 0) : [];
      const forces = (at: number): boolean => inputs.some((node) => forcing?.[at * inputCount + node - 1]);
      const name = pathOf(signal);
      return [
        name,
        { name, width: signal.bits.length, ...(label && { run: label }), values, forcing: cycles.filter(forces) },
      ];
    }),
  );
}

/** The inputs that force the outcome, and have no row. */
function othersOf({ design, forcing }: Waveform, paths: readonly string[]): string[] {
  const rows = design.signals.filter((signal) => paths.includes(pathOf(signal)) && isInput(design, signal));
  const shown = new Set(rows.flatMap(({ bits }) => bits.map(nodeOf)));
  return forcing ? forcingSignals(design, forcing, shown).map((signal) => pathOf(design.signals[signal])) : [];
}

/** A signal that is the same in both runs is shown once. */
export function tableOf(exhibit: Exhibit): Explanation {
  const { waveforms, focus, start, end } = exhibit;
  const cycles = cyclesOf(exhibit);
  const paths = focus.slice(0, MAX_ROWS);
  const runs = waveforms.map((waveform) => rowsOf(waveform, paths, cycles));
  const signals = paths.flatMap((path): Row[] => {
    const rows = runs.flatMap((run) => run.get(path) ?? []);
    if (rows.length < 2 || rows[0].values.join() !== rows[1].values.join()) return rows;
    const { name, width, values } = rows[0];
    return [
      { name, width, values, forcing: cycles.filter((cycle) => rows.some(({ forcing }) => forcing.includes(cycle))) },
    ];
  });
  const alsoForcing = [...new Set(waveforms.flatMap((waveform) => othersOf(waveform, paths)))];
  return {
    ...(start !== undefined && { start }),
    ...(end !== undefined && { end }),
    cycles,
    signals,
    ...(alsoForcing.length > 0 && { alsoForcing }),
  };
}
