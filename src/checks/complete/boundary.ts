import type { Signal } from '../../frontends/itl/term.ts';
import type { Outcome } from '../../session/check-list.ts';
import type { Decider } from '../../session/decider.ts';
import type { Binding } from '../operations/binding.ts';
import { causalityFault, implementabilityFault } from './implementability.ts';
import { type Ordering, orderingOf } from './ordering.ts';
import { type Assumed, type Part, partOf } from './parts.ts';
import { supportOf } from './support.ts';

interface Analysis {
  readonly ordering: Ordering;
  readonly fault?: Outcome;
}

/** The inputs of a block, or of a cluster with cuts, and all that is assumed of them. */
export class Boundary {
  readonly inputs: readonly Signal[];
  readonly parts: readonly Part[];
  /** Whether some signal is taken to depend on an input only because that question stayed open. */
  isInDoubt = false;
  readonly #view?: Binding;
  readonly #decider: Decider;
  readonly #supports = new Map<Signal, Promise<readonly Signal[]>>();
  #analysis?: Promise<Analysis>;

  constructor(inputs: readonly Signal[], assumed: readonly Assumed[], view: Binding | undefined, decider: Decider) {
    this.inputs = inputs;
    this.parts = assumed.map((each) => partOf(each, inputs));
    this.#view = view;
    this.#decider = decider;
  }

  /** The inputs that `signal` depends on within a cycle. With no RTL to tell, it may be any. */
  supportOf(signal: Signal): Promise<readonly Signal[]> {
    if (this.inputs.includes(signal)) return Promise.resolve([signal]);
    const support = this.#supports.get(signal) ?? this.#findSupport(signal);
    this.#supports.set(signal, support);
    return support;
  }

  async #findSupport(signal: Signal): Promise<readonly Signal[]> {
    if (!this.#view) return this.inputs;
    const { support, isInDoubt } = await supportOf(this.#view, signal, this.inputs, this.#decider);
    this.isInDoubt ||= isInDoubt;
    return support;
  }

  get analysis(): Promise<Analysis> {
    return (this.#analysis ??= this.#analyse());
  }

  /** Inputs are first chosen one at a time, each by the parts that seem to be about it, and failing that together. */
  async #analyse(): Promise<Analysis> {
    const { inputs, parts } = this;
    const reads = this.#view ? [...new Set(parts.flatMap((part) => part.reads))] : [];
    const supports = new Map(await Promise.all(reads.map(async (read) => [read, await this.supportOf(read)] as const)));
    const attempt = async (these: readonly Part[]): Promise<Analysis> => {
      const ordering = orderingOf(inputs, these, (signal) => supports.get(signal) ?? []);
      return {
        ordering,
        fault: causalityFault(these) ?? (await implementabilityFault(ordering.groups, this.#decider)),
      };
    };
    const apart = await attempt(parts);
    const joined = parts.map((part) => ({ ...part, targets: part.reads.filter((read) => inputs.includes(read)) }));
    if (!apart.fault || joined.every((part, i) => part.targets.length === parts[i].targets.length)) return apart;
    const together = await attempt(joined);
    return together.ordering.loop || together.fault?.status === 'failed' ? apart : together;
  }
}
