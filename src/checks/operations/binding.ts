/** Finds the declared signals in the RTL, and checks that they are what the declarations say. */
import type { Block } from '../../frontends/itl/spec.ts';
import { readingsOf, type Signal } from '../../frontends/itl/term.ts';
import { indexAt, lengthOf } from '../../frontends/itl/types.ts';
import { firstLatch, isNegated, nodeOf, type Word } from '../../model/aig/aig.ts';
import type { Design, Signal as Wire } from '../../model/aig/design.ts';
import { InputError } from '../../model/errors.ts';
import { suggestion } from '../../model/suggestion.ts';

export const pathOf = ({ scope, name }: Pick<Wire, 'scope' | 'name'>): string => [...scope.slice(1), name].join('.');

export class Binding {
  readonly design: Design;
  readonly #wires: ReadonlyMap<string, Wire>;
  readonly #found = new Map<Signal, Word>();

  constructor(design: Design) {
    this.design = design;
    this.#wires = new Map(design.signals.map((wire) => [pathOf(wire), wire]));
  }

  bitsOf(signal: Signal): Word {
    const bits = this.#found.get(signal) ?? this.#find(signal);
    this.#found.set(signal, bits);
    return bits;
  }

  /** The arguments about inputs hold only if each bit of `signal` can be set freely. */
  requireFree(signal: Signal): void {
    const bits = this.bitsOf(signal);
    const isFree = bits.every((bit) => !isNegated(bit) && nodeOf(bit) > 0 && nodeOf(bit) < firstLatch(this.design.aig));
    if (isFree && new Set(bits).size === bits.length) return;
    throw new InputError(`'${signal.path}' cannot be made an input`, {
      place: signal.place,
      hint: 'name a port or a plain variable, not a memory or a constant',
    });
  }

  #find(signal: Signal): Word {
    const { path, type, place } = signal;
    const wire = this.#wires.get(path);
    const refuse = (text: string, hint?: string): InputError => new InputError(`'${path}' ${text}`, { place, hint });
    if (wire) {
      const range = wire.range ?? [wire.bits.length - 1, 0];
      if (wire.bits.length !== type.width) throw refuse(`has ${wire.bits.length} bits in the RTL, not ${type.width}`);
      if (type.element || type.fields || type.width === 1 || range.join() === type.range.join()) return wire.bits;
      throw refuse(`is [${range.join(':')}] in the RTL, not [${type.range.join(':')}]`);
    }
    const words = [...this.#wires].filter(
      ([each]) => each.startsWith(path) && /^(?:\[-?\d+\])+$/.test(each.slice(path.length)),
    );
    if (words.length === 0) throw this.#missing(signal);
    const [[firstPath, first]] = words;
    const dimensions = first.dimensions?.slice(1 - firstPath.slice(path.length).split('[').length) ?? [];
    const flat = this.#flattened(path, dimensions);
    if (flat?.length === type.width) {
      const [bounds, ...inner] = dimensions;
      if (type.element && type.range.toSorted().join() === bounds.toSorted().join())
        return this.#flattened(path, [type.range, ...inner]) ?? flat;
      // Any array may be named as one vector. But other bounds for a memory are more likely a slip.
      if (!signal.isUnpacked || words.every(([, { role }]) => role !== 'memory')) return flat;
    }
    const shape = dimensions.map((bounds) => `[${bounds.join(':')}]`).join('');
    const gaps = flat ? undefined : 'some of its words are never used, and so are not in the design';
    throw refuse(`is an array ${shape} of ${first.bits.length}-bit words in the RTL`, gaps);
  }

  /** An array as one vector, whose leftmost element is the most significant. Undefined if some element has no wire. */
  #flattened(path: string, [bounds, ...inner]: NonNullable<Wire['dimensions']>): Word | undefined {
    if (!bounds) return this.#wires.get(path)?.bits;
    const parts = Array.from({ length: lengthOf(bounds) }, (_, i) =>
      this.#flattened(`${path}[${indexAt(bounds, i)}]`, inner),
    );
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }

  #missing({ path, place }: Signal): InputError {
    const { name, exactSteps } = this.design;
    const hint = suggestion(path, [...this.#wires.keys()]);
    const memories = exactSteps === undefined ? '' : '; the words of a large memory cannot be named';
    return new InputError(`'${path}' is not a signal of ${name}`, { place, hint: hint && hint + memories });
  }
}

const clockAsSignal = ({ path, place }: Signal): InputError =>
  new InputError(`'${path}' is the clock, which has no value in a cycle`, { place, hint: "declare it with 'clock'" });

/** Checks the clock, and the directions of the top module's ports. */
export function checkInterface(top: Block, { name, timing, ports = [] }: Design): void {
  if (timing?.model === 'event') {
    const clock = top.signals.find(({ path }) => timing.reason.startsWith(`the clock '${path}' is also read`));
    if (clock) throw clockAsSignal(clock);
    throw new InputError(`operations count the cycles of one clock, but in ${name} ${timing.reason}`, {
      place: top.place,
    });
  }
  const { clock } = top;
  if (clock && timing?.model === 'cycle' && (clock.name !== timing.clock || clock.edge !== timing.edge)) {
    throw new InputError(`the clock of ${name} is ${timing.edge} ${timing.clock}`, { place: clock.place });
  }
  for (const { role, path, place } of top.signals.filter((signal) => signal.role !== 'internal')) {
    const direction = ports.find((port) => port.name === path)?.direction;
    if (direction === role || (direction === 'inout' && role === 'output')) continue;
    const others = ports.filter((port) => port.direction === role).map((port) => port.name);
    const message = direction
      ? `'${path}' is an ${direction} of ${name}, not an ${role}`
      : `'${path}' is not an ${role} of ${name}`;
    throw new InputError(message, { place, hint: direction ? undefined : suggestion(path, others) });
  }
}

export const resetInputsOf = ({ reset }: Block): Signal[] =>
  reset.flatMap(({ term }) => readingsOf(term).map(({ signal }) => signal));
