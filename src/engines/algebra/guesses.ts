/**
 * Proves guessed definitions. The solver sees only a window of the circuit, and the rest is free, which can make a true
 * guess fail but never a false one pass. So the adder at the end of a multiplier is proved without the multiplier.
 */
import { AigBuilder } from '../../model/aig/aig-builder.ts';
import { firstGate, type Lit, nodeCount } from '../../model/aig/aig.ts';
import { networkLit } from '../../model/aig/lut-network.ts';
import type { Pausing } from '../../model/problem/finding.ts';
import { CircuitSolver } from '../../solvers/circuit/circuit-solver.ts';
import { mapToCells } from '../../transforms/lut-mapping.ts';
import type { Adders } from './adders.ts';
import type { Cell } from './cuts.ts';

/** The budget for a guess in its first window, and in each wider one that it is given if that fails. */
const CONFLICTS = [3000, 1000, 1000, 1000];
/** Once this many guesses have been too hard, so are the rest taken to be. */
const MAX_HARD = 16;

export type Guess = readonly [node: number, cell: Cell];

/** The nodes whose guesses were proved. The first window ends where `isBorder` says. */
export function* provedAmong(
  guesses: readonly Guess[],
  adders: Adders,
  isBorder: (node: number) => boolean,
  pause: () => boolean,
): Pausing<Set<number>> {
  const proved = new Set<number>();
  const opened = new Set(guesses.map(([node]) => node));
  let hard = 0;
  for (let open = guesses, round = 0; open.length > 0 && round < CONFLICTS.length; round++) {
    const { inner, border } = windowOf(open, adders, (node) => !opened.has(node) && isBorder(node));
    const builder = new AigBuilder();
    const copy = copier(builder, adders, inner);
    const claims = open.map(([node, { leaves, table }]) => [copy(node), gatesOf(builder, leaves.map(copy), table)]);
    const { aig, map } = builder.finish();
    const network = mapToCells(aig, claims.flat().map(map), 1);
    const solver = new CircuitSolver(network, []);
    const refuted: Guess[] = [];
    for (const [index, claim] of claims.entries()) {
      if (hard === MAX_HARD) return proved;
      if (pause()) yield;
      const [a, b] = claim.map((lit) => networkLit(network, map(lit)));
      solver.clearDomain();
      solver.addToDomain(a);
      solver.addToDomain(b);
      let answer = solver.solve(0, [a, b ^ 1], undefined, CONFLICTS[round]);
      if (answer === 'unsat') answer = solver.solve(0, [a ^ 1, b], undefined, CONFLICTS[round]);
      if (answer === 'unsat') proved.add(open[index][0]);
      else if (answer === 'sat') refuted.push(open[index]);
      else if (round === 0) hard++;
    }

    open = border.size > 0 ? refuted : [];
    for (const node of windowOf(open, adders, (each) => !inner.has(each)).border) opened.add(node);
  }
  return proved;
}

/** What a node is, as against what it is guessed to be. */
const logicOf = (adders: Adders, node: number): Cell =>
  (node >= nodeCount(adders.aig) && adders.definitionOf(node)) || adders.gateOf(node);

function windowOf(
  guesses: readonly Guess[],
  adders: Adders,
  isBorder: (node: number) => boolean,
): { inner: Set<number>; border: Set<number> } {
  const inner = new Set<number>();
  const border = new Set<number>();
  const pending: number[] = [];
  const has = (node: number): boolean => inner.has(node) || border.has(node);
  const enter = (node: number): void => {
    border.delete(node);
    inner.add(node);
    pending.push(node);
  };
  const reach = (node: number): void => {
    if (node < firstGate(adders.aig) || has(node)) return;
    if (isBorder(node)) border.add(node);
    else enter(node);
  };
  for (const [node, { leaves }] of guesses) [node, ...leaves].forEach(reach);
  while (pending.length > 0) {
    for (let node = pending.pop(); node !== undefined; node = pending.pop())
      logicOf(adders, node).leaves.forEach(reach);
    // A border node that reads what the window has is not independent of it, as with a carry that others bypass.
    [...border].filter((node) => adders.definitionOf(node)?.leaves.some(has)).forEach(enter);
  }
  return { inner, border };
}

/** Copies nodes into `builder`. Those that are not `inner` become inputs. */
function copier(builder: AigBuilder, adders: Adders, inner: ReadonlySet<number>): (node: number) => Lit {
  const copies = new Map<number, Lit>();
  const copyOf = (node: number): Lit => copies.get(node) as Lit;
  return (root) => {
    for (const stack = [root]; stack.length > 0;) {
      const node = stack[stack.length - 1];
      const cell = !copies.has(node) && inner.has(node) ? logicOf(adders, node) : undefined;
      const missing = cell?.leaves.find((leaf) => !copies.has(leaf));
      if (missing !== undefined) stack.push(missing);
      else if (!copies.has(stack.pop() ?? node))
        copies.set(node, cell ? gatesOf(builder, cell.leaves.map(copyOf), cell.table) : builder.input());
    }
    return copyOf(root);
  };
}

/** Shannon's expansion of a truth table. */
function gatesOf(builder: AigBuilder, leaves: readonly Lit[], table: number): Lit {
  let layer = Array.from({ length: 1 << leaves.length }, (_, row) => ((table >> row) & 1) as Lit);
  for (const leaf of leaves)
    layer = layer.flatMap((low, row, all) => (row & 1 ? [] : [builder.mux(leaf, all[row + 1], low)]));
  return layer[0];
}
