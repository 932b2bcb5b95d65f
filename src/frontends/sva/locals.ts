import type { AigBuilder } from '../../model/aig/aig-builder.ts';
import { type Lit, litOf, nodeOf, type Word } from '../../model/aig/aig.ts';

/** A local variable's number within its property. */
export type Variable = number;

/** A set of variables, one bit each. */
export type Variables = bigint;

export const only = (variable: Variable): Variables => 1n << BigInt(variable);

export function membersOf(variables: Variables): Variable[] {
  const members: Variable[] = [];
  for (let variable = 0; variables >> BigInt(variable) !== 0n; variable++) {
    if (variables & only(variable)) members.push(variable);
  }
  return members;
}

/**
 * The local variables of one property. Each is a word of otherwise unused inputs, so an expression that reads it is a
 * function of those inputs, and is evaluated for one attempt by putting that attempt's value in their place.
 */
export class Locals {
  readonly names: string[] = [];
  readonly words: Word[] = [];
  readonly #builder: AigBuilder;
  readonly #bits = new Map<number, { variable: Variable; bit: number }>();
  readonly #reads = new Map<number, Variables>();

  constructor(builder: AigBuilder) {
    this.#builder = builder;
  }

  add(name: string, word: Word): Variable {
    const variable = this.words.push(word) - 1;
    this.names.push(name);
    word.forEach((lit, bit) => this.#bits.set(nodeOf(lit), { variable, bit }));
    return variable;
  }

  /** Another variable of the same name and width. */
  twin(variable: Variable): Variable {
    return this.add(
      this.names[variable],
      this.words[variable].map(() => this.#builder.input()),
    );
  }

  reads(lit: Lit): Variables {
    if (this.words.length === 0) return 0n;
    const leaf = (node: number): Variables => {
      const entry = this.#bits.get(node);
      return entry ? only(entry.variable) : 0n;
    };
    const isGate = (node: number): boolean => this.#builder.isGate(node);
    return this.#fold(nodeOf(lit), this.#reads, isGate, leaf, (_, left, right) => left | right);
  }

  readsAll(word: Word): Variables {
    return word.reduce((variables, lit) => variables | this.reads(lit), 0n);
  }

  /** `word` with each variable that it reads replaced by `valueOf` it. */
  substitute(word: Word, valueOf: (variable: Variable) => Word): Word {
    const builder = this.#builder;
    const images = new Map<number, Lit>();
    const depends = (node: number): boolean => builder.isGate(node) && this.reads(litOf(node)) !== 0n;
    const leaf = (node: number): Lit => {
      const entry = this.#bits.get(node);
      return entry ? valueOf(entry.variable)[entry.bit] : litOf(node);
    };
    const like = (image: Lit, lit: Lit): Lit => (image ^ (lit & 1)) as Lit;
    const gate = (node: number, left: Lit, right: Lit): Lit =>
      builder.and(like(left, builder.left(node)), like(right, builder.right(node)));
    return word.map((lit) => like(this.#fold(nodeOf(lit), images, depends, leaf, gate), lit));
  }

  /** Computes a value for `root` from its operands' values, down to the nodes that are not `isInner`. */
  #fold<Value>(
    root: number,
    known: Map<number, Value>,
    isInner: (node: number) => boolean,
    leaf: (node: number) => Value,
    combine: (node: number, left: Value, right: Value) => Value,
  ): Value {
    for (const stack = [root]; ;) {
      const node = stack[stack.length - 1];
      let value = known.get(node) ?? (isInner(node) ? undefined : leaf(node));
      if (value === undefined) {
        const operands = [nodeOf(this.#builder.left(node)), nodeOf(this.#builder.right(node))];
        const [left, right] = operands.map((operand) => known.get(operand));
        if (left === undefined || right === undefined) {
          stack.push(operands[left === undefined ? 0 : 1]);
          continue;
        }
        value = combine(node, left, right);
      }
      known.set(node, value);
      stack.pop();
      if (stack.length === 0) return value;
    }
  }
}
