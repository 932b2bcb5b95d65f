/** One generated module as text. */
import { commentText, identifier } from '../../formats/verilog/names.ts';
import type { Block, Instance } from '../../frontends/itl/spec.ts';
import { typeOf } from '../../frontends/itl/sva-expressions.ts';
import type { Signal } from '../../frontends/itl/term.ts';
import { partsOf } from './assignments.ts';
import { type Machine, origin } from './cluster.ts';
import { declarationOf, Expressions, rangeOf, selectionOf, wrapped } from './expressions.ts';
import type { Netlist, Process } from './netlist.ts';

export interface Module {
  readonly block: Block;
  readonly netlist: Netlist;
  /** That of the top module's clock, for a block that names none. */
  readonly edge: 'posedge' | 'negedge';
  /** By the names of their clusters. The one outside any has none. */
  readonly machines: ReadonlyMap<string, Machine>;
  /** The module that each instance is of, with its parameters if it is hand-written. */
  readonly instances: ReadonlyMap<Instance, string>;
  /** Signals of which nothing drives some bits. */
  readonly undriven: readonly Process[];
}

export const clockOf = ({ clock }: Block): string => clock?.name ?? 'clk';

/** The name of a block's signal within its own module. */
export const localName = (block: Block, { path }: Signal): string =>
  path.slice(block.name.replace(/^[^.]*\.?/, '').replace(/.$/s, '$&.').length);

const indented = (lines: readonly string[]): string[] => lines.map((line) => line && `  ${line}`);
const listed = (items: readonly string[]): string[] =>
  items.map((item, index) => (index + 1 < items.length ? `${item},` : item));
const commented = (line: string, comment?: string): string => (comment ? `${line}  // ${commentText(comment)}` : line);
const paragraphs = (...groups: readonly (readonly string[])[]): string[] =>
  groups.filter(({ length }) => length > 0).flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));

export class ModuleWriter {
  readonly #module: Module;
  readonly #expressions: Expressions;
  readonly #event: string;
  /** Wires for the outputs of instances that lead nowhere. */
  readonly #spares: { name: string; width: number }[] = [];

  constructor(module: Module) {
    const { block, netlist } = module;
    this.#module = module;
    this.#expressions = new Expressions(netlist, (signal) => this.#nameOf(signal));
    this.#event = `${block.clock?.edge ?? module.edge} ${identifier(clockOf(block))}`;
  }

  /** What follows the module's name. */
  get body(): string {
    const { block, netlist, machines, instances, undriven } = this.#module;
    const logic = [
      ...[...machines].flatMap(([name, machine]) => [
        [
          `// ${name ? `Cluster ${commentText(name)}: its` : 'The'} control, ${machine.style} with ${machine.stateCount} state${machine.stateCount === 1 ? '' : 's'}.`,
          ...this.#control(machine),
        ],
        ...machine.processes.map((process) => this.#process(process)),
      ]),
      this.#delays(),
      ...[...instances].map(([instance, module]) => this.#instance(instance, module)),
      undriven.length > 0
        ? ['// No property says what these are.', ...undriven.flatMap((process) => this.#process(process))]
        : [],
    ];
    const { constants, wires } = this.#expressions;
    const declare = (signal: Signal): string => `${declarationOf(signal.type)} ${this.#nameOf(signal)}`;
    const ports = block.signals
      .filter(({ role }) => role !== 'internal')
      .map((signal) => `${signal.role.padEnd(6)} ${declare(signal)}`);
    const internal = block.signals.filter(
      (signal) => signal.role === 'internal' && !localName(block, signal).includes('.'),
    );
    const registers = netlist.registers.map((signal) => {
      const comment = netlist.comments.get(signal);
      return commented(`${declare(signal)};`, comment && `${comment} (${origin(signal.place)})`);
    });
    const items = paragraphs(
      constants,
      [...new Set(internal.map((signal) => `${declare(signal)};`))],
      registers,
      [...wires, ...this.#spares].map(({ name, width }) => `${typeOf(width)} ${name};`),
      wires.flatMap(({ name, text }) => wrapped(`assign ${name} = ${text};`, '    ')),
      ...logic,
      this.#unused([...block.signals.filter(({ role }) => role === 'input'), ...internal, ...netlist.registers]),
    );
    return [
      ' (',
      ...indented(indented(listed([`input  logic ${identifier(clockOf(block))}`, ...ports]))),
      ');',
      ...indented(items),
      'endmodule',
      '',
    ].join('\n');
  }

  #nameOf(signal: Signal): string {
    const name = localName(this.#module.block, signal);
    return name.split('.').map(identifier).join('.');
  }

  #clocked(lines: readonly string[]): string[] {
    return [
      `always_ff @(${this.#event})${lines.length > 1 ? ' begin' : ''}`,
      ...indented(lines),
      ...(lines.length > 1 ? ['end'] : []),
    ];
  }

  #control({ reset, encoding }: Machine): string[] {
    const expressions = this.#expressions;
    const condition = expressions.of(reset);
    if (encoding.kind === 'multiple-hot') {
      const { registers } = encoding;
      const first = registers.map(({ signal, isInitial }) => `${signal.name} <= 1'b${Number(isInitial)};`);
      const next = registers.flatMap(({ signal, next: value }) =>
        wrapped(`${signal.name} <= ${expressions.of(value)};`, '    '),
      );
      return registers.length === 0
        ? []
        : this.#clocked([`if (${condition}) begin`, ...indented(first), 'end else begin', ...indented(next), 'end']);
    }
    const [signal] = encoding.signals;
    const { name, type } = signal;
    const cases = encoding.jumps.flatMap(({ from, comment, edges }) => {
      const ways = edges.map(({ guard, to }, index) => {
        const test = index + 1 < edges.length ? `if (${expressions.of(guard)}) ` : '';
        return `${index > 0 ? 'else ' : ''}${test}${name} <= ${expressions.of(to, type)};`;
      });
      const label = `${expressions.of(from, type)}:`;
      return ways.length === 1
        ? [commented(`${label} ${ways[0]}`, comment)]
        : [commented(label, comment), ...indented(ways)];
    });
    const step = expressions.of(this.#module.netlist.terms.signal(signal, 0));
    const choice = [
      `case (${step})`,
      ...indented([...cases, `default: ${name} <= ${name} + ${type.width}'d1;`]),
      'endcase',
    ];
    return this.#clocked([
      `if (${condition}) ${name} <= ${expressions.of(encoding.first, type)};`,
      'else',
      ...indented(choice),
    ]);
  }

  #process({ signal, low, width, isRegister, choices, otherwise }: Process): string[] {
    const expressions = this.#expressions;
    const { terms } = this.#module.netlist;
    const { type } = signal;
    const target = this.#nameOf(signal) + selectionOf(rangeOf(type), type.width, low, width);
    if (isRegister) {
      const lines = [...choices, ...(otherwise ? [{ ...otherwise, when: terms.true }] : [])].map(
        ({ when, value, comment }, index) => {
          const test = when === terms.true ? '' : `if (${expressions.of(when)}) `;
          return {
            isLast: when === terms.true,
            text: commented(`${index > 0 ? 'else ' : ''}${test}${target} <= ${expressions.of(value, type)};`, comment),
          };
        },
      );
      const last = lines.findIndex(({ isLast }) => isLast);
      const used = lines.slice(0, last < 0 ? undefined : last + 1).map(({ text }) => text);
      return used.length > 0 ? this.#clocked(used) : [`assign ${target} = '0;`];
    }
    const rest = otherwise ?? { value: terms.constant(0n, width) };
    const [only] = choices;
    if (choices.length === 1 && width === 1 && only.value === terms.not(rest.value) && only.value.value !== undefined)
      return [
        commented(
          `assign ${target} = ${expressions.of(only.value === terms.true ? only.when : terms.not(only.when))};`,
          only.comment,
        ),
      ];
    const operand = (text: string): string => (text.includes('?') ? `(${text})` : text);
    const lines = [
      ...choices.map(({ when, value, comment }) =>
        commented(`${operand(expressions.of(when))} ? ${operand(expressions.of(value, type))} :`, comment),
      ),
      commented(`${expressions.of(rest.value, type)};`, rest.comment),
    ];
    return lines.length === 1
      ? [`assign ${target} = ${lines[0]}`]
      : [`assign ${target} =`, ...indented(indented(lines))];
  }

  #delays(): string[] {
    const lines = [...this.#module.netlist.delays].map(
      ([term, { name }]) => `${name} <= ${this.#expressions.of(term)};`,
    );
    return lines.length > 0 ? ['// Values of earlier cycles.', ...this.#clocked(lines)] : [];
  }

  #instance({ block: inner, connections, place }: Instance, module: string): string[] {
    const { block, netlist } = this.#module;
    const ports = inner.signals.filter(({ role }) => role !== 'internal');
    const wired = ports.map((port) => {
      const term = connections.get(port)?.term;
      if (term && port.role === 'input') return this.#expressions.of(term);
      const parts = (term && partsOf(term))?.map(
        ({ signal, low, width }) =>
          this.#nameOf(signal) + selectionOf(rangeOf(signal.type), signal.type.width, low, width),
      );
      if (parts) return parts.length === 1 ? parts[0] : `{${parts.reverse().join(', ')}}`;
      return this.#spares[
        this.#spares.push({ name: netlist.names.fresh(`unused_${port.name}`), width: port.type.width }) - 1
      ].name;
    });
    const bindings = [
      `.${identifier(clockOf(inner))}(${identifier(clockOf(block))})`,
      ...ports.map((port, index) => `.${identifier(localName(inner, port))}(${wired[index]})`),
    ];
    return [
      commented(`${module} ${identifier(inner.name.slice(block.name.length + 1))} (`, origin(place)),
      ...indented(indented(listed(bindings))),
      ');',
    ];
  }

  /** Linters take a name with `unused` in it as a sign that this is meant. */
  #unused(signals: readonly Signal[]): string[] {
    const all = [
      ...signals.map((signal) => ({ name: this.#nameOf(signal), width: signal.type.width })),
      ...this.#expressions.wires,
    ];
    const names = new Set(all.flatMap(({ name, width }) => (this.#expressions.isReadWhole(name, width) ? [] : name)));
    if (names.size === 0) return [];
    const sink = this.#module.netlist.names.fresh('unused');
    return [
      '// Some bits of these are only there for the properties, or for nothing.',
      `logic ${sink};`,
      ...wrapped(`assign ${sink} = &{1'b0, ${[...names].join(', ')}};`, '    '),
    ];
  }
}
