import { pathOf } from '../result/exhibit.ts';
import type { Signal } from './design.ts';

const INDEXED = /^(.+)\[(-?\d+)\]$/s;

/** `a[0]`, `a[1]` and so on become one vector, unless one of them is missing or there is an `a` already. */
export function joined(signals: readonly Signal[]): Signal[] {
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
