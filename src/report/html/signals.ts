/** A design's signals as a page shows them, so that those of a netlist pair up with those of RTL. */
import { FALSE } from '../../model/aig.ts';
import type { Design, Signal } from '../../model/design.ts';
import { pathOf } from '../../model/exhibit.ts';
import type { PageSignal } from './contents.ts';

const INDEXED = /^(.+)\[(-?\d+)\]$/s;

/** The clocks come first, and of those the one nearest the top. */
export function signalsOf({ signals, timing, ports = [] }: Design): PageSignal[] {
  const clocks = (timing?.model === 'cycle' ? timing.clocks : [])
    .toSorted((a, b) => a.scope.length - b.scope.length)
    .map(({ scope, name, rising }): PageSignal => ({
      scope,
      name,
      bits: [FALSE],
      clock: rising ? 'rising' : 'falling',
    }));
  const clockPaths = new Set(clocks.map(pathOf));
  const inputs = new Set(ports.flatMap(({ name, direction }) => (direction === 'input' ? [name] : [])));
  const withRole = (signal: Signal): Signal => (inputs.has(pathOf(signal)) ? { ...signal, role: 'input' } : signal);
  const others = signals.filter((signal) => !clockPaths.has(pathOf(signal)));
  return [...clocks, ...joined(others.map(withRole)).map(withRole)];
}

/** `a[0]`, `a[1]` and so on become one vector, unless one of them is missing or there is an `a` already. */
function joined(signals: readonly Signal[]): Signal[] {
  const groups = new Map<string, { name: string; members: { signal: Signal; index: number }[] }>();
  for (const signal of signals) {
    const match = signal.bits.length === 1 && signal.role !== 'memory' && !signal.labels && INDEXED.exec(signal.name);
    if (!match) continue;
    const path = pathOf({ ...signal, name: match[1] });
    const group = groups.get(path) ?? { name: match[1], members: [] };
    group.members.push({ signal, index: Number(match[2]) });
    groups.set(path, group);
  }
  for (const signal of signals) groups.delete(pathOf(signal));
  const replacements = new Map<Signal, Signal[]>();
  for (const { name, members } of groups.values()) {
    const [{ signal: first, index: low }] = members.sort((a, b) => a.index - b.index);
    if (members.length === 1 || members.some(({ index }, at) => index !== low + at)) continue;
    const bits = members.map(({ signal }) => signal.bits[0]);
    for (const { signal } of members) replacements.set(signal, []);
    replacements.set(first, [{ ...first, name, bits, range: [low + bits.length - 1, low] }]);
  }
  return signals.flatMap((signal) => replacements.get(signal) ?? signal);
}
