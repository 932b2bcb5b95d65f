import { AigBuilder } from '../../model/aig/aig-builder.ts';
import {
  type Aig,
  FALSE,
  firstGate,
  isNegated,
  type Lit,
  litOf,
  nodeCount,
  nodeOf,
  not,
  notIf,
  translate,
  TRUE,
} from '../../model/aig/aig.ts';
import { coneOfInfluence, NO_LIT, type Projection, type System } from '../../model/aig/cone.ts';
import { type Certificate, TRIVIAL } from '../../model/problem/certificate.ts';
import { CertificateBuilder } from '../../transforms/certificate-builder.ts';

/** A merge can uncover more: once `a` is true, `a -> b == c` is an equality. Each round copies the graph. */
const MAX_ROUNDS = 4;

type Equality = readonly [high: Lit, low: Lit];

/**
 * Where the constraints of a system without latches say that a node equals a constant or a lower node, its fanouts read
 * that instead. So two copies of some logic with equal operands become one, and the solver need not rediscover that an
 * adder equals itself.
 *
 * The new system has the same inputs and the same answers. The certificate leads the checker to the same merges.
 */
export function merge(source: System): { system: System; certificate: Certificate } {
  const classes = new Classes(nodeCount(source.aig));
  // The checker follows one stated equality from each node, so it must be told of second ones and of uncovered ones.
  const hidden = new Set<Lit>();
  const stated = new Set<number>();
  for (const [high, low] of equalitiesOf(source)) {
    classes.join(high, low);
    if (stated.has(nodeOf(high))) hidden.add(litOf(nodeOf(high)));
    stated.add(nodeOf(high));
  }
  let copy = copyOf(source, classes);
  for (let round = 1; round < MAX_ROUNDS; round++) {
    const { system, origin } = copy;
    const uncovered = equalitiesOf(system)
      .filter((pair) => pair.every((lit) => origin[nodeOf(lit)] !== NO_LIT))
      .flatMap(([high, low]) => classes.join(translate(origin, high), translate(origin, low)) ?? []);
    if (uncovered.length === 0) break;
    for (const lit of uncovered) hidden.add(lit);
    copy = copyOf(source, classes);
  }
  return { system: copy.system, certificate: certificateOf(source, classes, hidden) };
}

/** The checker has to prove each equality that it is told of, so those that no target reads are left out. */
function certificateOf({ aig, bads }: System, classes: Classes, hidden: ReadonlySet<Lit>): Certificate {
  const substitutes = new Int32Array(nodeCount(aig)).map((_, node) => {
    const root = classes.rootOf(litOf(node));
    return nodeOf(root) === node ? NO_LIT : root;
  });
  const read = [...coneOfInfluence(aig, bads, substitutes)].map(litOf).filter((lit) => hidden.has(lit));
  if (read.length === 0) return TRIVIAL;
  const builder = new CertificateBuilder(aig);
  return builder.finish(read.map((lit) => builder.logic.same(builder.read(lit), builder.read(classes.rootOf(lit)))));
}

/** Nodes that are known to be equal or opposite. */
class Classes {
  isContradictory = false;
  readonly #parents: Int32Array;

  constructor(size: number) {
    this.#parents = new Int32Array(size).map((_, node) => litOf(node));
  }

  /** The literal of the lowest node that `start` equals. */
  rootOf(start: Lit): Lit {
    const parents = this.#parents;
    let lit = start;
    while (translate(parents, lit) !== lit) {
      parents[nodeOf(lit)] = translate(parents, parents[nodeOf(lit)] as Lit);
      lit = translate(parents, lit);
    }
    return lit;
  }

  /** Returns the node that stops being a root, as a literal, if one does. */
  join(a: Lit, b: Lit): Lit | undefined {
    const [low, high] = [this.rootOf(a), this.rootOf(b)].sort((x, y) => x - y);
    if (low === not(high)) this.isContradictory = true;
    if (nodeOf(low) === nodeOf(high)) return undefined;
    this.#parents[nodeOf(high)] = notIf(low, isNegated(high));
    return litOf(nodeOf(high));
  }
}

/** The system in which each node is read as its root, and constrained to equal it. */
function copyOf({ aig, bads }: System, classes: Classes): Projection {
  const builder = new AigBuilder();
  const owns = new Int32Array(nodeCount(aig));
  const table = new Int32Array(nodeCount(aig));
  const constraints = classes.isContradictory ? [FALSE] : [];
  for (let node = 1; node < table.length; node++) {
    const operands = node < firstGate(aig) ? undefined : operandsOf(aig, node);
    const own = operands ? builder.and(translate(table, operands[0]), translate(table, operands[1])) : builder.input();
    owns[node] = table[node] = own;
    table[node] = translate(table, classes.rootOf(litOf(node)));
    if (table[node] !== own) constraints.push(builder.same(own, table[node] as Lit));
  }
  const { aig: merged, map } = builder.finish();
  const origin = new Int32Array(nodeCount(merged)).fill(NO_LIT, 1);
  owns.forEach((own, node) => {
    const lit = map(own as Lit);
    if (origin[nodeOf(lit)] === NO_LIT) origin[nodeOf(lit)] = notIf(litOf(node), isNegated(lit));
  });
  return {
    system: { aig: merged, constraints: constraints.map(map), bads: bads.map((bad) => map(translate(table, bad))) },
    origin,
  };
}

/** The conjuncts of the constraints, each as an equality of a node with a lower one or with a constant. */
function equalitiesOf({ aig, constraints }: System): Equality[] {
  const equalities: Equality[] = [];
  const conjuncts = new Set(constraints);
  for (const lit of conjuncts) {
    const equality = equalityOf(aig, lit);
    if (equality || isNegated(lit) || !isGate(aig, lit)) equalities.push(equality ?? [lit, TRUE]);
    else for (const operand of operandsOf(aig, nodeOf(lit))) conjuncts.add(operand);
  }
  return equalities;
}

/** `[high, low]` if `lit` is three gates that say `high == low`. */
function equalityOf(aig: Aig, lit: Lit): Equality | undefined {
  if (!isGate(aig, lit)) return undefined;
  const halves = operandsOf(aig, nodeOf(lit));
  if (!halves.every((half) => isNegated(half) && isGate(aig, half))) return undefined;
  const [[a, b], [c, d]] = halves.map((half) => operandsOf(aig, nodeOf(half)).sort((x, y) => y - x));
  return a === not(c) && b === not(d) && nodeOf(a) > nodeOf(b) ? [a, notIf(b, !isNegated(lit))] : undefined;
}

const isGate = (aig: Aig, lit: Lit): boolean => nodeOf(lit) >= firstGate(aig);

function operandsOf(aig: Aig, gate: number): Lit[] {
  const at = 2 * (gate - firstGate(aig));
  return [aig.gates[at] as Lit, aig.gates[at + 1] as Lit];
}
