/**
 * A property set as a module of plain SVA, bound to the top of the design. Each property is judged in the last cycle
 * that it reads and looks back with `$past`, which every simulator and prover with SVA supports.
 */
import { basename } from 'node:path';
import { commentText, identifier, Names } from '../../formats/verilog/names.ts';
import type { Place } from '../../model/errors.ts';
import { formatCycle } from './moment.ts';
import { type Block, blocksOf, type Cluster, type Constraint, type Fact, type Operation, type Spec } from './spec.ts';
import { SvaExpressions, typeOf } from './sva-expressions.ts';
import { conjunctsOf, reachOf, readingsOf, type Signal } from './term.ts';
import { indexAt, lengthOf } from './types.ts';

/** The first line, by which a file is known to be safe to replace. */
export const SVA_HEADER = '// Written by gateproof export.';

export const writeSva = (spec: Spec): string => new SvaWriter(spec).text;

const indented = (lines: readonly string[]): string[] => lines.map((line) => line && `  ${line}`);
const origin = ({ file, line }: Place): string => `// ${commentText(basename(file))}:${line}`;

class SvaWriter {
  readonly #spec: Spec;
  readonly #names = new Names();
  readonly #clock: string;
  readonly #event: string;
  readonly #ports = new Map<Signal, string>();
  readonly #expressions: SvaExpressions;
  /** The cycles since the reset and since the start, the present one included. */
  readonly #age = new Counter(this.#names.fresh('cycles_after_reset'));
  readonly #uptime = new Counter(this.#names.fresh('cycles_in_all'));

  constructor(spec: Spec) {
    const { name = 'clk', edge = 'posedge' } = spec.top.clock ?? {};
    this.#spec = spec;
    this.#clock = this.#names.fresh(name);
    this.#event = `${edge} ${this.#clock}`;
    this.#expressions = new SvaExpressions(spec.terms, this.#names, this.#event, (signal) => {
      const port = this.#ports.get(signal) ?? this.#names.fresh(signal.path);
      this.#ports.set(signal, port);
      return port;
    });
  }

  get text(): string {
    const { top } = this.#spec;
    const properties = blocksOf(top).flatMap((block) =>
      block.clusters.flatMap((cluster) => this.#cluster(block, cluster)),
    );
    const counters = this.#counters();
    const module = new Names().fresh(`${top.name}_properties`);
    const ports = [...this.#ports];
    const list = (items: readonly string[]): string[] =>
      indented(items.map((item, i) => (i + 1 < items.length ? `${item},` : item)));
    const lines = [
      SVA_HEADER,
      `module ${module} (`,
      ...list([
        `input logic ${this.#clock}`,
        ...ports.map(([{ type }, name]) => `input ${typeOf(type.width)} ${name}`),
      ]),
      ');',
      ...indented([...this.#expressions.declarations, '', ...counters, ...properties]),
      'endmodule',
      '',
      `bind ${identifier(top.name)} ${module} ${module} (`,
      ...list([
        `.${this.#clock}(${identifier(top.clock?.name ?? 'clk')})`,
        ...ports.map(([signal, name]) => `.${name}(${referenceTo(signal)})`),
      ]),
      ');',
    ];
    return `${lines.join('\n')}\n`;
  }

  /** In the whole design, what an instance or a cluster assumes of the others is theirs to meet, so it is asserted. */
  #cluster(block: Block, { name, cuts, constraints, assertions, operations }: Cluster): string[] {
    const label = (each: { name: string }): string =>
      this.#names.fresh(`${name}.${each.name}`.slice(this.#spec.top.name.length + 1));
    const isAssumed = ({ rules }: Constraint): boolean =>
      block === this.#spec.top &&
      !rules.some(({ term }) => readingsOf(term).some(({ signal }) => cuts.includes(signal)));
    return [
      ...constraints.flatMap((each) => this.#condition(label(each), isAssumed(each) ? 'assume' : 'assert', each)),
      ...assertions.flatMap((each) => this.#condition(label(each), 'assert', each)),
      ...operations.flatMap((each) => this.#operation(label(each), each)),
    ];
  }

  #condition(label: string, verb: 'assume' | 'assert', { rules, place, text }: Constraint): string[] {
    const parts = rules.map(({ term, since }) => {
      const now = term.value === undefined ? term.last : 0;
      return `(!(${this.#age.exceeds(since + now)}) || ${this.#expressions.sampled(term, now)})`;
    });
    return [
      '',
      `${origin(place)}: ${commentText(text)}`,
      `${label}: ${verb} property (@(${this.#event})`,
      ...indented(parts.map((part, i) => (i > 0 ? `&& ${part}` : part))),
      ');',
    ];
  }

  #operation(label: string, { assumptions, commitments, resetEnd, place }: Operation): string[] {
    const reach = reachOf([...assumptions, ...commitments].map(({ term }) => term));
    const now = Math.max(reach.last, resetEnd ?? 0);
    const lookBack = (resetEnd ?? 0) - reach.first;
    const guards = [resetEnd === undefined ? this.#age.exceeds(now) : this.#age.equals(now - resetEnd + 1)];
    if (lookBack > this.#resetLength) guards.push(this.#uptime.exceeds(now - reach.first));
    const line = ({ term, cycle, text }: Fact): string =>
      `${this.#expressions.sampled(term, now)}  // ${cycle === undefined ? '' : `${formatCycle(cycle)}: `}${commentText(text)}`;
    const conjunction = (items: readonly string[]): string[] =>
      indented(items.map((item, i) => (i > 0 ? `&& ${item}` : item)));
    return [
      '',
      `${origin(place)}: judged at ${formatCycle(now)}`,
      `${label}: assert property (@(${this.#event})`,
      ...conjunction([...guards, ...assumptions.map(line)]),
      '|->',
      ...conjunction(commitments.length > 0 ? commitments.map(line) : ["1'b1"]),
      ');',
    ];
  }

  get #resetLength(): number {
    return -reachOf(this.#spec.top.reset.map(({ term }) => term)).first;
  }

  /** A simulation holds its reset for a while and may repeat it. Where the constraints rule that out, it counts anew. */
  #counters(): string[] {
    const { terms, top } = this.#spec;
    if (top.reset.length === 0)
      return [this.#age, this.#uptime].flatMap((counter) => counter.fromTheStart(this.#event));
    const sequence = top.reset.map(({ term }) => term);
    const always = new Set(top.clusters[0].constraints.flatMap(({ rules }) => rules.map(({ term }) => term)));
    const forbidden = sequence
      .flatMap(conjunctsOf)
      .filter((term) => term.first === -1 && always.has(terms.not(terms.shifted(term, 1))));
    const isWhole = this.#resetLength > 1 ? [this.#uptime.exceeds(this.#resetLength - 1)] : [];
    const overlooked = this.#names.fresh('overlooks_reset');
    const ends = [`!${overlooked}`, ...isWhole, this.#expressions.wired(terms.all(sequence), -1)].join(' && ');
    const again = forbidden.length > 0 ? this.#expressions.wired(terms.any(forbidden), -1) : undefined;
    return [
      '// Anything may happen before the reset that counts, even other resets. So a prover is free to overlook one.',
      `logic ${overlooked};`,
      '`ifndef FORMAL',
      `assign ${overlooked} = 1'b0;`,
      '`endif',
      ...this.#uptime.fromTheStart(this.#event),
      ...this.#age.from(ends, again, this.#names, this.#event),
    ];
  }
}

/** Counts cycles from 1, as far as any comparison needs. */
class Counter {
  readonly #name: string;
  #limit = 0;

  constructor(name: string) {
    this.#name = name;
  }

  exceeds(count: number): string {
    this.#limit = Math.max(this.#limit, count + 1);
    return `${this.#name} > ${count}`;
  }

  equals(count: number): string {
    this.#limit = Math.max(this.#limit, count + 1);
    return `${this.#name} == ${count}`;
  }

  fromTheStart(event: string): string[] {
    const name = this.#name;
    if (this.#limit === 0) return [];
    return [
      `${this.#type} ${name} = 1;`,
      `always @(${event}) if (${name} < ${this.#limit}) ${name} <= ${name} + 1'b1;`,
    ];
  }

  /** It is 0 until the cycle after `start`, and again while `stop`. */
  from(start: string, stop: string | undefined, names: Names, event: string): string[] {
    const name = this.#name;
    const stored = names.fresh(`${name}_q`);
    return [
      `${this.#type} ${stored} = 0, ${name};`,
      `assign ${name} = ${stop === undefined ? stored : `${stop} ? '0 : ${stored}`};`,
      `always @(${event})`,
      `  if (${name} != 0) ${stored} <= ${name} < ${this.#limit} ? ${name} + 1'b1 : ${name};`,
      `  else if (${start}) ${stored} <= 1;`,
      `  else ${stored} <= 0;`,
    ];
  }

  get #type(): string {
    return typeOf(Math.max(2, this.#limit.toString(2).length));
  }
}

/** The signal as the top module sees it, packed into one vector. */
function referenceTo({ path, type, isUnpacked }: Signal): string {
  const reference = path
    .split('.')
    .map((step) => step.replace(/^(.*?)(\[-?\d+\])?$/, (_, name: string, index = '') => identifier(name) + index))
    .join('.');
  if (!isUnpacked) return reference;
  const words = Array.from({ length: lengthOf(type.range) }, (_, i) => `${reference}[${indexAt(type.range, i)}]`);
  return `{${words.reverse().join(', ')}}`;
}
