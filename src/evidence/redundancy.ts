/** Confirms that a fault is redundant, on the netlist's own gates and with no code from the test generator. */
import { FALSE, type Lit, not, TRUE } from '../model/aig/aig.ts';
import { groupBy } from '../model/groups.ts';
import type { ScanCircuit, SiteFault } from '../model/netlist/fault.ts';
import { buildFormula } from '../model/netlist/formula.ts';
import type { Gate, Net } from '../model/netlist/netlist.ts';
import { type Check, Formula } from './formula.ts';
import { areEqualNearby } from './window.ts';

/** Most redundant faults die out within a few gates, so that is tried first. */
const REACHES = [8, 60, 500, Infinity];

export class Redundancy {
  readonly #model: ScanCircuit;
  readonly #formula: Formula;
  readonly #good = new Map<Net, Lit>();
  readonly #positions: ReadonlyMap<Gate, number>;
  readonly #readers: ReadonlyMap<Net, readonly { readonly gate: Gate }[]>;
  readonly #observed: ReadonlySet<Net>;

  constructor(model: ScanCircuit, pause: () => boolean) {
    this.#model = model;
    this.#formula = new Formula(pause);
    const { gates } = this.#formula;
    for (const { net } of model.inputs) this.#good.set(net, gates.input());
    for (const { output, inputs, formula } of model.gates)
      this.#good.set(
        output,
        buildFormula(
          gates,
          formula,
          inputs.map((net) => this.#goodOf(net)),
        ),
      );
    this.#positions = new Map(model.gates.map((gate, index) => [gate, index]));
    this.#readers = groupBy(
      model.gates.flatMap((gate) => gate.inputs.map((net) => ({ gate, net }))),
      ({ net }) => model.sourceOf(net),
    );
    this.#observed = new Set(model.outputs.map(({ net }) => model.sourceOf(net)));
  }

  *isRedundant(fault: SiteFault): Check<boolean> {
    for (const reach of REACHES) {
      const { difference, isWhole } = this.#differenceWithin(fault, reach);
      if (difference === FALSE || areEqualNearby(this.#formula.gates, difference, FALSE)) return true;
      if (isWhole) return yield* this.#formula.implies([not(difference)], true);
    }
    return false;
  }

  #goodOf(net: Net): Lit {
    return this.#good.get(this.#model.sourceOf(net)) as Lit;
  }

  /** Whether the fault shows at an output, or gets past its first `reach` gates. */
  #differenceWithin({ site: { net, reader }, value }: SiteFault, reach: number): { difference: Lit; isWhole: boolean } {
    const { gates } = this.#formula;
    const stuck = value ? TRUE : FALSE;
    if (reader && reader.kind !== 'pin') return { difference: gates.xor(this.#goodOf(net), stuck), isWhole: true };
    const faulty = new Map<Net, Lit>(reader ? [] : [[net, stuck]]);
    const readersOf = (each: Net): Gate[] => (this.#readers.get(each) ?? []).map(({ gate }) => gate);
    const positionOf = (gate: Gate): number => this.#positions.get(gate) ?? 0;
    // Breadth first, and then evaluated in order. A gate that is left out reads a net that then counts as an output.
    const near = new Set(
      reader ? reader.uses.map(({ gate }) => gate).filter((gate) => this.#positions.has(gate)) : readersOf(net),
    );
    for (const gate of near) if (near.size < reach) for (const next of readersOf(gate.output)) near.add(next);
    for (const gate of [...near].sort((a, b) => positionOf(a) - positionOf(b))) {
      const inputs = gate.inputs.map((input, index) => {
        if (reader?.uses.some((use) => use.gate === gate && use.index === index)) return stuck;
        return (gate.pins?.[index] === '' ? undefined : faulty.get(this.#model.sourceOf(input))) ?? this.#goodOf(input);
      });
      faulty.set(gate.output, buildFormula(gates, gate.formula, inputs));
    }
    const escaping = new Set([...faulty.keys()].filter((each) => readersOf(each).some((gate) => !near.has(gate))));
    const differences = [...faulty].flatMap(([each, lit]) =>
      escaping.has(each) || this.#observed.has(each) ? gates.xor(lit, this.#goodOf(each)) : [],
    );
    return { difference: gates.any(differences), isWhole: escaping.size === 0 };
  }
}
