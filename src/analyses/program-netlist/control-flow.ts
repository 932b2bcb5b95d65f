/**
 * The order in which a function's instructions are unrolled: a weak topological one (Bourdoncle, 1993). Each loop is one
 * stretch of it, so a path that leaves a loop waits there for those that go round again, and all are merged.
 *
 * The order decides only which states meet. Any two at one address may be merged, so a poor order costs time alone.
 */
import { type Instruction, registersOf } from '../../model/program/instruction.ts';
import type { Target } from './target.ts';

export interface Loop {
  readonly head: number;
  /** The instructions that go back to the head. */
  readonly latches: readonly number[];
  readonly parent?: Loop;
  /** No path leads from it to the function's end. */
  readonly isEndless: boolean;
  /** The position at which paths wait to go round again. */
  end: number;
}

/** A position in the order. At the `end` of a loop, the address is its head's. */
export interface Stop {
  readonly address: number;
  readonly loop?: Loop;
}

interface Node {
  readonly address: number;
  readonly instruction?: Instruction;
  readonly successors: Node[];
  readonly predecessors: Node[];
  /** The loop that each edge back closes, by its head. */
  readonly closes: Map<Node, Loop>;
  position: number;
}

/** Deeper loops are unrolled in the order of their addresses. */
const MAX_NESTING = 64;

function staticSuccessors({ address, size, action }: Instruction): number[] {
  const next = (address + size) >>> 0;
  if (action.kind === 'branch') return [next, action.target];
  if (action.kind === 'illegal' || action.kind === 'trap') return [];
  if (action.kind !== 'jump' || action.role === 'call') return [next];
  return typeof action.target === 'number' ? [action.target] : [];
}

/** Everything that reaches `roots` within `nodes`, without going on past `barrier`. */
function reaching(roots: readonly Node[], nodes?: ReadonlySet<Node>, barrier?: Node): Set<Node> {
  const found = new Set(roots);
  for (const node of found)
    for (const before of node === barrier ? [] : node.predecessors) if (!nodes || nodes.has(before)) found.add(before);
  return found;
}

/** The strongly connected components in topological order, each with the node at which it was entered first (Kosaraju). */
function componentsOf(nodes: ReadonlySet<Node>): Node[][] {
  const isEdge = (from: Node, to: Node): boolean => nodes.has(from) && nodes.has(to) && !from.closes.has(to);
  const [seen, finished] = [new Set<Node>(), new Array<Node>()];
  for (const root of nodes) {
    for (const stack = seen.has(root) ? [] : [root]; stack.length > 0;) {
      const node = stack[stack.length - 1];
      const next = seen.add(node) && node.successors.findLast((to) => !seen.has(to) && isEdge(node, to));
      if (next) stack.push(next);
      else finished.push(stack.pop() as Node);
    }
  }
  return finished.reverse().flatMap((root) => {
    const component = seen.delete(root) ? [root] : [];
    for (const node of component)
      for (const before of node.predecessors) if (isEdge(before, node) && seen.delete(before)) component.push(before);
    return component.length > 0 ? [component] : [];
  });
}

/** 0 for what only tests, 1 for a call, and 2 for what stores or counts. */
function busyness({ instruction }: Node): number {
  const { action, assignments = [] } = instruction ?? {};
  const counts = assignments.some(
    ({ register, value }) =>
      typeof value !== 'number' &&
      value.kind === 'operation' &&
      value.operator === 'add' &&
      registersOf(value).includes(register),
  );
  return counts || action?.kind === 'store' ? 2 : Number(action?.kind === 'jump' && action.role === 'call');
}

/**
 * A loop that begins with a wait often shares its head with it. To merge the two ways back would blur the outer loop's
 * counter, so the quieter ones are left to become a loop of their own.
 */
function outerLatches(head: Node, nodes: ReadonlySet<Node>): Node[] {
  const latches = head.predecessors.filter((node) => nodes.has(node) && !node.closes.has(head));
  if (latches.length < 2) return latches;
  const ranks = latches.map((latch) =>
    [...reaching([latch], nodes, head)].reduce((most, node) => Math.max(most, busyness(node)), 0),
  );
  const most = Math.max(...ranks);
  return latches.filter((_, index) => ranks[index] === most);
}

export class Order {
  readonly stops: Stop[] = [];
  readonly #nodes = new Map<number, Node>();
  readonly #returning: ReadonlySet<Node>;

  /** `found` are the targets of jumps that the code does not show. */
  constructor(target: Target, entry: number, found: ReadonlyMap<number, readonly number[]>) {
    const nodeAt = (address: number): Node => {
      const instruction = target.instructionAt(address);
      const node = this.#nodes.get(address) ?? {
        address,
        instruction,
        successors: [],
        predecessors: [],
        closes: new Map(),
        position: 0,
      };
      this.#nodes.set(address, node);
      return node;
    };
    nodeAt(entry);
    for (const node of this.#nodes.values()) {
      const { address, instruction } = node;
      for (const to of new Set([
        ...(instruction ? staticSuccessors(instruction) : []),
        ...(found.get(address) ?? []),
      ])) {
        node.successors.push(nodeAt(to));
        nodeAt(to).predecessors.push(node);
      }
    }
    const nodes = [...this.#nodes.values()];
    const mayLeave = ({ instruction }: Node): boolean =>
      !instruction ||
      (instruction.action.kind === 'jump' &&
        instruction.action.role !== 'call' &&
        typeof instruction.action.target !== 'number');
    this.#returning = reaching(nodes.filter(mayLeave));
    this.#arrange(new Set(nodes), undefined, 0);
  }

  /** Where a path waits that goes from one instruction to another, or undefined if that edge is new. */
  positionOf(from: number | undefined, to: number): number | undefined {
    if (from === undefined) return this.#nodes.get(to)?.position;
    const source = this.#nodes.get(from);
    const next = source?.successors.find(({ address }) => address === to);
    return next && (source?.closes.get(next)?.end ?? next.position);
  }

  #arrange(nodes: ReadonlySet<Node>, parent: Loop | undefined, nesting: number): void {
    for (const component of componentsOf(nodes)) {
      const [head] = component;
      const members = new Set(component);
      const latches = nesting < MAX_NESTING ? outerLatches(head, members) : [];
      if (latches.length === 0) {
        for (const node of component.sort((a, b) => a.address - b.address))
          node.position = this.stops.push({ address: node.address, loop: parent }) - 1;
        continue;
      }
      const addresses = latches.map(({ address }) => address);
      const loop: Loop = {
        head: head.address,
        latches: addresses,
        parent,
        isEndless: !this.#returning.has(head),
        end: 0,
      };
      for (const latch of latches) latch.closes.set(head, loop);
      this.#arrange(members, loop, nesting + 1);
      loop.end = this.stops.push({ address: head.address, loop }) - 1;
    }
  }
}

/** The order of each function, made again whenever a run shows a new edge. */
export class ControlFlow {
  readonly #target: Target;
  readonly #found = new Map<number, Map<number, number[]>>();
  readonly #orders = new Map<number, Order>();

  constructor(target: Target) {
    this.#target = target;
  }

  orderOf(entry: number): Order {
    const order = this.#orders.get(entry) ?? new Order(this.#target, entry, this.#found.get(entry) ?? new Map());
    this.#orders.set(entry, order);
    return order;
  }

  withEdges(entry: number, from: number, targets: readonly number[]): Order {
    const found = this.#found.get(entry) ?? new Map<number, number[]>();
    this.#found.set(entry, found.set(from, [...(found.get(from) ?? []), ...targets]));
    this.#orders.delete(entry);
    return this.orderOf(entry);
  }
}
