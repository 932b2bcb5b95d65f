/**
 * Quick proofs that two literals are equal for a local reason. A solver that holds a whole circuit takes milliseconds
 * over each question, and a sweep's certificate has thousands. Here only some gates near the two are looked at, and what
 * they read is taken to be free. That forgets facts, so "yes" is always right, and "no" means nothing.
 */
import type { AigBuilder } from '../model/aig/aig-builder.ts';
import { type Lit, nodeOf } from '../model/aig/aig.ts';
import { Encoding } from './encoding.ts';

const MAX_LEAVES = 10;
const MAX_TABLE_GATES = 300;
const WORDS = 2 ** (MAX_LEAVES - 5);
const FIRST_LEAVES = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
const WINDOW_SIZES = [100, 500, 2500];
const WINDOW_CONFLICTS = 1000;

/** WORDS words for the constant, for each leaf, and then for each gate. */
const tables = new Int32Array(WORDS * (1 + MAX_LEAVES + MAX_TABLE_GATES));
for (let leaf = 0; leaf < MAX_LEAVES; leaf++) {
  for (let word = 0; word < WORDS; word++) {
    tables[(1 + leaf) * WORDS + word] = leaf < 5 ? FIRST_LEAVES[leaf] : -((word >> (leaf - 5)) & 1);
  }
}

const operandsOf = (gates: AigBuilder, gate: number): number[] => [nodeOf(gates.left(gate)), nodeOf(gates.right(gate))];

/** Opens the leaf that adds the fewest new ones, and of those the highest, for as long as a truth table has room. */
export function haveSameTable(gates: AigBuilder, a: Lit, b: Lit): boolean {
  const reached = new Set([0, nodeOf(a), nodeOf(b)]);
  const leaves = [...reached].slice(1);
  const opened: number[] = [];
  const growth = (leaf: number): number =>
    gates.isGate(leaf)
      ? +!reached.has(nodeOf(gates.left(leaf))) + +!reached.has(nodeOf(gates.right(leaf))) - 1
      : Infinity;
  while (opened.length < MAX_TABLE_GATES) {
    let [best, least] = [0, Infinity];
    for (const leaf of leaves) {
      const added = growth(leaf);
      if (added < least || (added === least && leaf > best)) [best, least] = [leaf, added];
    }
    if (leaves.length + least > MAX_LEAVES) break;
    leaves.splice(leaves.indexOf(best), 1);
    opened.push(best);
    for (const operand of operandsOf(gates, best)) {
      if (!reached.has(operand)) leaves.push(operand);
      reached.add(operand);
    }
  }
  const rows = new Map([0, ...leaves].map((node, row) => [node, row * WORDS]));
  const rowOf = (lit: Lit): number => {
    const row = rows.get(nodeOf(lit));
    if (row === undefined) throw new Error(`literal ${lit} is outside the window`);
    return row;
  };
  opened
    .sort((x, y) => x - y)
    .forEach((gate, index) => {
      const [left, right] = [gates.left(gate), gates.right(gate)];
      const [x, y, out] = [rowOf(left), rowOf(right), (1 + MAX_LEAVES + index) * WORDS];
      for (let i = 0; i < WORDS; i++) tables[out + i] = (tables[x + i] ^ -(left & 1)) & (tables[y + i] ^ -(right & 1));
      rows.set(gate, out);
    });
  const [x, y] = [rowOf(a), rowOf(b)];
  for (let i = 0; i < WORDS; i++) if ((tables[x + i] ^ tables[y + i]) !== -((a ^ b) & 1)) return false;
  return true;
}

/** A solver is dearer to make than a small window is to solve, so each serves until it has this many variables. */
const MAX_VARIABLES = 1500;
const encodings = new WeakMap<AigBuilder, Encoding>();

function encodingOf(gates: AigBuilder, window: ReadonlySet<number>): Encoding {
  let encoding = encodings.get(gates);
  if (encoding === undefined || encoding.solver.variableCount > MAX_VARIABLES) {
    encodings.set(gates, (encoding = new Encoding(gates, { eliminate: false })));
  }
  encoding.focus(window);
  return encoding;
}

/** Asks a small solver about ever more of the nearest gates. */
export function areEqualNearby(gates: AigBuilder, a: Lit, b: Lit): boolean {
  const reached = new Set([nodeOf(a), nodeOf(b)]);
  const opened = new Set<number>();
  const queue = reached.values();
  for (const size of WINDOW_SIZES) {
    for (let next; opened.size < size && !(next = queue.next()).done;) {
      if (!gates.isGate(next.value)) continue;
      opened.add(next.value);
      for (const operand of operandsOf(gates, next.value)) reached.add(operand);
    }
    const encoding = encodingOf(gates, opened);
    const [x, y] = [encoding.literal(a), encoding.literal(b)];
    const excludes = (first: number, second: number): boolean =>
      encoding.solver.solve([first, second], { conflicts: WINDOW_CONFLICTS }) === 'unsat';
    if (excludes(x, y ^ 1) && excludes(x ^ 1, y)) return true;
    if (opened.size < size) break;
  }
  return false;
}

const MAX_PARITY_STEPS = 2000;

/** Whether `a` and `b` are the same sum modulo 2 of other nodes, in whatever order. A solver is slow to see that. */
export function haveSameParity(gates: AigBuilder, a: Lit, b: Lit): boolean {
  const terms = new Set<number>();
  let constant = 0;
  const add = (lit: Lit): void => {
    constant ^= lit & 1;
    if (nodeOf(lit) > 0 && !terms.delete(nodeOf(lit))) terms.add(nodeOf(lit));
  };
  [a, b].forEach(add);
  for (let steps = 0; terms.size > 0; steps++) {
    const node = Math.max(...terms);
    if (steps > MAX_PARITY_STEPS || !gates.isGate(node)) return false;
    // Neither both of x and y, nor both of their opposites.
    const halves = [gates.left(node), gates.right(node)];
    if (!halves.every((half) => (half & 1) === 1 && gates.isGate(nodeOf(half)))) return false;
    const [[x, y], [otherX, otherY]] = halves.map((half) => [gates.left(nodeOf(half)), gates.right(nodeOf(half))]);
    if (x !== (otherX ^ 1) || y !== (otherY ^ 1)) return false;
    terms.delete(node);
    [x, y].forEach(add);
  }
  return constant === 0;
}
