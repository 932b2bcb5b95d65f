/** The BTOR2 witness: for each cycle `k`, the states that are free in it under `#k` and the inputs under `@k`. */
import { type Aig, firstLatch, type Lit, nodeOf, TRUE, type Word } from '../../model/aig/aig.ts';
import { findLoop, inputsAt, play } from '../../model/aig/playback.ts';
import type { Trace } from '../../model/aig/trace.ts';
import { InputError } from '../../model/errors.ts';
import { parseLabels, type Witness } from '../model-file.ts';
import { type Line, linesOf } from './line.ts';
import { elementsOf, type Input, type State } from './syntax.ts';

/** An input or state, in the finished graph. */
export interface Variable {
  readonly node: Input | State;
  readonly bits: Word;
  /** The inputs or latches that decide `bits` where the model leaves them free. */
  readonly leaves: Word;
}

export interface WitnessModel {
  readonly aig: Aig;
  /** States under `#`, inputs under `@`. */
  readonly variables: Readonly<Record<Part, readonly Variable[]>>;
}

type Part = '#' | '@';

interface Assignment {
  readonly part: Part;
  readonly position: number;
  /** Binary digits, or `*` for every element. An array's value with no index is for every element too. */
  readonly index?: string;
  readonly digits: string;
  readonly line?: number;
}

const isFree = (node: Input | State, cycle: number): boolean =>
  node.kind === 'input' || (cycle === 0 ? !node.init : !node.next);

export function writeBtor2Witness(model: WitnessModel, label: string, trace: Trace): string {
  const lines = ['sat', label];
  let cycle = 0;
  for (const valueOf of play(model.aig, trace)) {
    for (const part of ['#', '@'] as const) {
      const variables = model.variables[part];
      if (part === '@' || cycle === 0 || variables.some(({ node }) => isFree(node, cycle))) lines.push(part + cycle);
      for (const [position, { node, bits }] of variables.entries()) {
        if (!isFree(node, cycle)) continue;
        const { indexWidth } = node.sort;
        const name = node.symbol === undefined ? '' : ` ${node.symbol}${part}${cycle}`;
        elementsOf(node.sort, bits).forEach((element, i) => {
          const index = indexWidth > 0 ? ` [${i.toString(2).padStart(indexWidth, '0')}]` : '';
          lines.push(`${position}${index} ${element.map(valueOf).reverse().join('')}${name}`);
        });
      }
    }
    cycle++;
  }
  return `${lines.join('\n')}\n.\n`;
}

export function readBtor2Witnesses(model: WitnessModel, text: string, file: string): (Witness | string)[] {
  const witnesses: (Witness | string)[] = [];
  const lines = linesOf(text, file);
  let line: Line;
  const advance = (): string => {
    const next = lines.next();
    if (next.done) throw new InputError("the witness is truncated: it does not end with '.'", { place: line.place });
    line = next.value;
    return line.word('more of the witness');
  };
  for (line of lines) {
    line.word("a witness, which begins with 'sat', or a witness circuit", /^sat$/);
    const labels: string[] = [];
    for (let word: string | undefined = advance(); word !== undefined; word = line.optionalWord()) {
      const more = parseLabels(word);
      if (!more) throw line.error("expected the properties that fail, such as 'b0' or 'j0'");
      labels.push(...more);
    }
    const cycles: Assignment[][] = [];
    let part: Part | undefined;
    for (let word = advance(); word !== '.'; word = advance()) {
      if (part === '#' && word === `@${cycles.length - 1}`) {
        part = '@';
      } else if (word === `#${cycles.length}` || word === `@${cycles.length}`) {
        part = word[0] as Part;
        cycles.push([]);
      } else if (part && /^\d+$/.test(word)) {
        cycles[cycles.length - 1].push(readAssignment(line, part, Number(word)));
      } else {
        throw line.error(`expected a value, the next cycle or '.'`);
      }
    }
    witnesses.push(fit(model, labels, cycles));
  }
  return witnesses;
}

function readAssignment(line: Line, part: Part, position: number): Assignment {
  const first = line.word('binary digits', /^([01]+|\[([01]+|\*)\])$/);
  const index = first.startsWith('[') ? first.slice(1, -1) : undefined;
  const digits = index === undefined ? first : line.word('binary digits', /^[01]+$/);
  return { part, position, index, digits, line: line.place.line };
}

/** What a witness does not mention is zero. What it says about a state that is not free must be true. */
function fit(model: WitnessModel, labels: string[], cycles: Assignment[][]): Witness | string {
  const { aig } = model;
  const state = Uint8Array.from(aig.reset, (reset) => Number(reset === TRUE));
  const trace = { state, inputs: new Uint8Array(cycles.length * aig.inputCount), length: cycles.length };
  // Keyed by variable and bit, so that an element's own value replaces the one given for every element.
  const stated = cycles.map(() => new Map<string, { lit: Lit; value: number; line?: number }>());
  for (const [cycle, assignments] of cycles.entries()) {
    const inputs = inputsAt(aig, trace, cycle);
    for (const { part, position, index, digits, line } of assignments) {
      const variable = model.variables[part].at(position);
      if (!variable) return `line ${line}: the model has no ${part === '#' ? 'state' : 'input'} ${position}`;
      const { node, bits, leaves } = variable;
      const { width, indexWidth } = node.sort;
      const isWhole = index === undefined || index === '*';
      const indexFits = isWhole ? index === undefined || indexWidth > 0 : index.length === indexWidth;
      if (digits.length !== width || !indexFits) return `line ${line}: the value does not have the model's sort`;
      const start = isWhole ? 0 : width * Number.parseInt(index, 2);
      for (let bit = start; bit < (isWhole ? bits.length : start + width); bit++) {
        const value = Number(digits[width - 1 - (bit % width)]);
        const leaf = nodeOf(leaves[bit]);
        if (leaf < firstLatch(aig)) inputs[leaf - 1] = value;
        else if (isFree(node, cycle)) state[leaf - firstLatch(aig)] = value;
        if (!isFree(node, cycle)) stated[cycle].set(`${position} ${bit}`, { lit: bits[bit], value, line });
      }
    }
  }
  let cycle = 0;
  for (const valueOf of play(aig, trace)) {
    for (const { lit, value, line } of stated[cycle++].values()) {
      if (valueOf(lit) !== value) return `line ${line}: the model gives this state another value`;
    }
  }
  return { labels, trace: labels.some((label) => label.startsWith('j')) ? closeLasso(aig, trace) : trace };
}

/**
 * Where a state is initialised by an expression, the graph has a latch that marks the first cycle. A run that returns
 * to its very first state then repeats its latches only one cycle later.
 */
function closeLasso(aig: Aig, trace: Trace): Trace {
  if (trace.length === 0 || findLoop(aig, trace) !== undefined) return trace;
  const longer = { ...trace, inputs: Buffer.concat([trace.inputs, inputsAt(aig, trace, 0)]), length: trace.length + 1 };
  return findLoop(aig, longer) === 1 ? longer : trace;
}
