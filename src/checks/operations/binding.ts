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
    const words = [...this.#wires.keys()].filter(
      (each) => each.startsWith(path) && /^\[-?\d+\]$/.test(each.slice(path.length)),
    );
    if (words.length === 0) throw this.#missing(signal);
    const found = Array.from({ length: type.element ? lengthOf(type.range) : 0 }, (_, i) =>
      this.#wires.get(`${path}[${indexAt(type.range, i)}]`),
    );
    if (found.length === words.length && found.every((word) => word?.bits.length === type.element?.width)) {
      return found.flatMap((word) => word?.bits ?? []);
    }
    const shape = `${words[0].slice(path.length, -1)}:${words[words.length - 1].slice(path.length + 1)}`;
    throw refuse(`is an array ${shape} of ${this.#wires.get(words[0])?.bits.length}-bit words in the RTL`);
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
