import { FALSE, isConstant, type Lit, not, TRUE } from '../../../model/aig/aig.ts';
import type { Assumption, Property } from '../../../model/aig/design.ts';
import { formatPlace, InputError } from '../../../model/errors.ts';
import type { Clocking } from '../../../model/netlist/clocking.ts';
import { compileAssumption, compileCheck } from '../../sva/compile.ts';
import type { Temporal } from '../../sva/syntax.ts';
import { anchorName, type AssertionProbe, PREFIX, type Probe } from '../probe.ts';
import { type Net, type Netlist, parameter } from '../yosys/netlist.ts';
import type { Clocks } from './clocks.ts';
import { numberedApart } from './names.ts';
import type { ProbeCell } from './probe-cells.ts';
import { clockOfCell, type StepOptions } from './timing.ts';
import type { Wiring } from './wiring.ts';

/** One elaborated assertion. It has no cell if it lies in a branch that can never run. */
export interface Occurrence {
  readonly name: string;
  readonly probe: AssertionProbe;
  readonly cell?: ProbeCell<AssertionProbe>;
}

/** Every elaborated assertion, in source order, under a name of its own. Elaborated faults are thrown. */
export function findOccurrences(netlist: Netlist, probes: readonly Probe[], cells: readonly ProbeCell[]): Occurrence[] {
  const found: (Occurrence & { number: number })[] = [];
  const byAnchor = new Map<Net, ProbeCell<AssertionProbe>[]>();
  for (const cell of cells.toSorted((a, b) => parameter(b.cell, 'PRIORITY') - parameter(a.cell, 'PRIORITY'))) {
    const { probe, anchor, number } = cell;
    if (probe.kind !== 'assertion') continue;
    if (typeof anchor === 'number') {
      byAnchor.set(anchor, [...(byAnchor.get(anchor) ?? []), { ...cell, probe }]);
    } else {
      found.push({ number, name: `${netlist.top}.${probe.name}`, probe, cell: { ...cell, probe } });
    }
  }
  const numbers = new Map(probes.map((_, number) => [anchorName(number), number]));
  for (const wire of netlist.wires) {
    const path = wire.name.includes(PREFIX) ? netlist.pathOf(wire) : [];
    const number = numbers.get(path.pop() ?? '');
    if (number === undefined) continue;
    const probe = probes[number];
    if (probe.kind === 'fault') throw probe.error;
    if (probe.kind !== 'assertion') continue;
    const name = [...path, probe.name].join('.');
    for (const cell of byAnchor.get(wire.bits[0]) ?? [undefined]) found.push({ number, name, probe, cell });
    byAnchor.delete(wire.bits[0]);
  }
  for (const [{ probe }] of byAnchor.values()) {
    throw new Error(`the scope of the assertion at ${formatPlace(probe.place)} was lost`);
  }

  const { compare } = new Intl.Collator('en', { numeric: true });
  found.sort((a, b) => a.number - b.number || compare(a.name, b.name));
  return numberedApart(found);
}

/** Yosys reaches a cover of an implication only by an attempt whose left side matches. */
function withAntecedentsRequired(node: Temporal): Temporal {
  if (node.kind === 'abort' || (node.kind === 'assign' && node.when === 'before'))
    return { ...node, operand: withAntecedentsRequired(node.operand) };
  if (node.kind !== 'binary' || !node.operator.startsWith('|')) return node;
  return { ...node, operator: node.operator === '|->' ? '#-#' : '#=#', right: withAntecedentsRequired(node.right) };
}

/** Builds the monitor of each assertion. */
export class Monitors {
  readonly properties: Property[] = [];
  readonly assumptions: Assumption[] = [];
  readonly warnings = new Set<string>();
  readonly #wiring: Wiring;
  readonly #clocks: Clocks;
  readonly #yosysSteps: StepOptions['yosysSteps'];

  constructor(wiring: Wiring, clocks: Clocks, { yosysSteps }: StepOptions = {}) {
    this.#yosysSteps = yosysSteps;
    this.#wiring = wiring;
    this.#clocks = clocks;
  }

  add({ name, probe, cell }: Occurrence): void {
    const { role, place, temporal, once } = probe;
    if (probe.assignsInAction)
      this.warnings.add(`${formatPlace(place)}: the assignment in this action block is ignored`);
    if (!cell) {
      if (role !== 'assume') this.properties.push({ name, kind: role, place, target: FALSE, trigger: FALSE });
      return;
    }
    const wiring = this.#wiring;
    const { builder } = wiring;
    const words = cell.values.map((nets) => wiring.word(nets));
    for (const [id, variable] of probe.captured) {
      if (words[id].every(isConstant)) continue;
      const message = `'${variable}' is taken from the procedure and is not constant, which is not supported`;
      throw new InputError(message, { place, hint: 'use a signal of the module, or a local variable of the property' });
    }
    // An immediate assertion has no trigger in a combinational procedure, or on the asynchronous side of a clocked one.
    const trigger = clockOfCell(wiring.netlist, cell.cell);
    const hasOwnClock = temporal ? !probe.isClockless : trigger !== undefined && probe.clocks.length > 0;
    const clocking = hasOwnClock
      ? this.#clocks.ofProbe(cell)
      : trigger
        ? this.#clocks.of(trigger)
        : this.#clocks.everyStep;
    const start = builder.and(wiring.bit(cell.cell.connections.EN[0]), this.#mayStart(probe, clocking));
    const isClocked = temporal ? probe.clocks.length > 0 : trigger !== undefined;
    const reported = (target: Lit): Lit =>
      isClocked && this.#yosysSteps === 'single' ? this.#clocks.everyStep.past(target, FALSE) : target;

    if (!temporal) {
      const [[holds]] = words;
      const target = clocking.event(builder.and(start, role === 'cover' ? holds : not(holds)));
      if (role === 'assume') this.assumptions.push({ name, place, always: not(target), fairness: [] });
      else
        this.properties.push({
          name,
          kind: role,
          place,
          target: reported(target),
          trigger: this.#worthChecking(clocking.event(start)),
        });
      return;
    }
    const syntax = role === 'cover' && this.#yosysSteps ? withAntecedentsRequired(temporal.syntax) : temporal.syntax;
    const instance = { syntax, values: { words, localNames: temporal.localNames }, clocking };
    if (role === 'assume') {
      this.assumptions.push({ name, place, ...compileAssumption(instance, { start, once }) });
      return;
    }
    const { warning, ...monitor } = compileCheck(role, instance, { start, once });
    const target = monitor.target === undefined ? undefined : reported(monitor.target);
    this.properties.push({
      name,
      kind: role,
      place,
      ...monitor,
      target,
      trigger: this.#worthChecking(monitor.trigger),
    });
    if (warning) this.warnings.add(`${formatPlace(place)}: ${warning}`);
  }

  /** Assumptions hold from the first cycle. Properties are checked from the end of the reset. */
  #mayStart({ role, once }: AssertionProbe, clocking: Clocking): Lit {
    const allowed = role === 'assume' ? TRUE : this.#clocks.checking;
    return once ? this.#wiring.builder.and(allowed, not(clocking.past(allowed, FALSE))) : allowed;
  }

  #worthChecking(trigger: Lit): Lit | undefined {
    return trigger === TRUE ? undefined : trigger;
  }
}
