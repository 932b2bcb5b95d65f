/** The registers that keep past values: free-running chains for a short time, and ones with an enable for a long. */
import { memoised, type Signal, type Term } from '../../frontends/itl/term.ts';
import { vector } from '../../frontends/itl/types.ts';
import { groupBy } from '../../model/groups.ts';
import { type Claims, claimsOf, type Overlaps } from './claims.ts';
import type { Drive, Netlist } from './netlist.ts';
import type { Plan, Position, Variant } from './plan.ts';

/** A value that is needed for no longer than this goes through a chain. */
const SHORT = 2;
/** These only rearrange bits, so their operands are kept instead. */
const WIRING = ['concat', 'extend', 'not'];

interface Hold {
  readonly signal: Signal;
  readonly source: Term;
  readonly claims: Claims;
}

/** The registers that serve one value: each for `gap` cycles, from the one after `from`. */
interface Stages {
  readonly from: number;
  readonly gap: number;
  readonly signals: readonly Signal[];
}

/** Every use is announced with `need`. Then `allocate` picks the registers, and `at` gives the hardware for each use. */
export class Storage {
  readonly #plan: Plan;
  readonly #netlist: Netlist;
  readonly #overlaps?: Overlaps;
  /** For each operation's past values, the last cycle that reads it. */
  readonly #lastUses = new Map<Variant, Map<Term, number>>();
  readonly #stages = new Map<Variant, Map<Term, Stages>>();
  readonly #holds: Hold[] = [];
  readonly #loads: { signal: Signal; position: Position; value: Term | Signal }[] = [];
  readonly #now: (term: Term) => Term;

  /** Without `overlaps`, only chains are safe. */
  constructor(plan: Plan, netlist: Netlist, overlaps: Overlaps | undefined) {
    const { terms } = plan;
    this.#plan = plan;
    this.#netlist = netlist;
    this.#overlaps = overlaps;
    // A term that reads one cycle is the same hardware in any.
    this.#now = memoised<Term>((term, operands) =>
      this.#named(term, term.signal ? terms.signal(term.signal, 0) : terms.rebuilt(term, operands)),
    );
  }

  need(term: Term, { variant, cycle }: Pick<Position, 'variant' | 'cycle'>): void {
    const uses = this.#lastUses.get(variant) ?? new Map<Term, number>();
    this.#lastUses.set(variant, uses);
    for (const pending: [Term, number][] = [[term, cycle]]; pending.length > 0;) {
      const [root, now] = pending.pop() as [Term, number];
      for (const past of this.#split(root, now).past) {
        if (!uses.has(past)) pending.push([past, past.last]);
        uses.set(past, Math.max(now, uses.get(past) ?? now));
      }
    }
  }

  /** Gives the loads of the registers with an enable. */
  allocate(): Map<Position, Drive[]> {
    const { terms } = this.#plan;
    for (const [variant, uses] of this.#lastUses) {
      const stages = new Map<Term, Stages>();
      this.#stages.set(variant, stages);
      const long = [...uses].filter(([term, last]) => last - Math.max(0, term.last) > SHORT);
      const alike = groupBy(long, ([term]) => terms.shifted(term, -term.last));
      for (const values of alike.values()) {
        // One chain serves them all, and is the smaller if they are many.
        const longest = values.reduce((most, [term, last]) => Math.max(most, last - term.last), 0);
        if (2 * values.length > longest) continue;
        for (const [term, last] of values) {
          const found = this.#hold(variant, term, last);
          if (found) stages.set(term, found);
        }
      }
    }
    const drives = new Map<Position, Drive[]>();
    for (const { signal, position, value } of this.#loads) {
      const source = 'id' in value ? this.#evaluated(value, position, true) : terms.signal(value, 0);
      const drive = {
        signal,
        low: 0,
        value: source,
        guard: this.conditionAt(position),
        place: position.variant.operation.place,
      };
      drives.set(position, [...(drives.get(position) ?? []), drive]);
    }
    return drives;
  }

  at(term: Term, position: Pick<Position, 'variant' | 'cycle'>): Term {
    return this.#evaluated(term, position, false);
  }

  conditionAt(position: Position): Term {
    return this.#plan.terms.all(position.conditions.map((condition) => this.at(condition, position)));
  }

  /** `isLoad` says that this is where the term goes into its own register, and so cannot come from there. */
  #evaluated(root: Term, { variant, cycle }: Pick<Position, 'variant' | 'cycle'>, isLoad: boolean): Term {
    const { terms } = this.#plan;
    if (root.value !== undefined || (root.first === cycle && root.last === cycle)) return this.#now(root);
    const { present, past } = this.#split(root, cycle);
    const copies = new Map<Term, Term>();
    for (const term of past) {
      const stages = isLoad && term === root ? undefined : this.#stages.get(variant)?.get(term);
      const signal =
        stages && cycle > stages.from ? stages.signals[Math.ceil((cycle - stages.from) / stages.gap) - 1] : undefined;
      copies.set(
        term,
        signal
          ? terms.signal(signal, 0)
          : this.#netlist.delayed(this.at(term, { variant, cycle: term.last }), cycle - term.last),
      );
    }
    for (const term of present)
      copies.set(
        term,
        this.#named(
          term,
          term.signal
            ? terms.signal(term.signal, 0)
            : terms.rebuilt(
                term,
                term.operands.map((each) => copies.get(each) ?? each),
              ),
        ),
      );
    return copies.get(root) as Term;
  }

  /** The parts of a term that are worked out in this cycle, operands first, and those that were known before it. */
  #split(root: Term, cycle: number): { present: Term[]; past: Term[] } {
    const { labels } = this.#plan.terms;
    const isFrozen = (term: Term): boolean => labels.has(term) && labels.get(term)?.cycle === undefined;
    const isOpened = (term: Term): boolean =>
      term.last >= cycle ||
      (!isFrozen(term) &&
        (WIRING.includes(term.operator) || (term.operator === 'slice' && isFrozen(term.operands[0]))));
    const reached = new Set([root]);
    for (const term of reached) if (isOpened(term)) for (const operand of term.operands) reached.add(operand);
    const parts = [...reached].filter(({ value }) => value === undefined).sort((a, b) => a.id - b.id);
    return { present: parts.filter(isOpened), past: parts.filter((term) => !isOpened(term)) };
  }

  #named(term: Term, hardware: Term): Term {
    const label = this.#plan.terms.labels.get(term);
    if (label && !hardware.signal && hardware.value === undefined) this.#netlist.suggest(hardware, label.name);
    return hardware;
  }

  #hold(variant: Variant, term: Term, last: number): Stages | undefined {
    const overlaps = this.#overlaps;
    if (!overlaps) return undefined;
    const { terms } = this.#plan;
    const from = Math.max(0, term.last);
    const source = terms.shifted(term, -from);
    const name =
      terms.labels.get(term)?.name ??
      `${variant.name}_${term.signal?.name ?? 'value'}${term.signal ? `_at${from}` : ''}`;
    const create = (): Signal => this.#netlist.register(`${name}_held`, vector(term.width), variant.operation.place);
    const position = variant.positions[from];
    const claims = claimsOf(variant, source, from, last);
    if (overlaps.allows(new Map(), claims)) {
      let hold = this.#holds.find((each) => each.source === source && overlaps.allows(each.claims, claims));
      if (!hold) this.#holds.push((hold = { signal: create(), source, claims: new Map() }));
      for (const [each, claim] of claims) hold.claims.set(each, claim);
      this.#loads.push({ signal: hold.signal, position, value: term });
      return { from, gap: last - from, signals: [hold.signal] };
    }
    const gap = overlaps.gapOf(variant);
    if (gap <= SHORT || gap === Infinity) return undefined;
    const signals = Array.from({ length: Math.ceil((last - from) / gap) }, create);
    signals.forEach((signal, stage) =>
      this.#loads.push({ signal, position: variant.positions[from + stage * gap], value: signals[stage - 1] ?? term }),
    );
    return { from, gap, signals };
  }
}
