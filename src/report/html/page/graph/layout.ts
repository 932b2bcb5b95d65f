/**
 * Places a property graph. Operations with the same successors end in the same important state, so their edges are drawn
 * through one node for it: m + n lines in place of m × n.
 */
import { Graph, layout } from '@dagrejs/dagre';
import type { EdgePicture, GraphPicture, OperationPicture } from '../../../../model/picture.ts';
import { shortened } from '../text.tsx';

const MAX_CAPTION = 34;
const [NAME_CHARACTER, CAPTION_CHARACTER] = [7.9, 6.7];

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
  readonly title: string;
  /** What an operation assumes beyond its state. */
  readonly caption: string;
  /** Absent for a state. */
  readonly operation?: OperationPicture;
}

export interface Link {
  readonly points: readonly Point[];
  /** Those that pass along it. */
  readonly edges: readonly EdgePicture[];
  /** It leads from a state to an operation. */
  readonly isStart: boolean;
  readonly ends: readonly [Box, Box];
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly Box[];
  readonly links: readonly Link[];
}

interface State {
  readonly id: string;
  readonly edges: EdgePicture[];
  /** What all its successors assume. */
  readonly shared: readonly string[];
}

function groupBy<Key>(edges: readonly EdgePicture[], keyOf: (edge: EdgePicture) => Key): Map<Key, EdgePicture[]> {
  const groups = new Map<Key, EdgePicture[]>();
  for (const edge of edges) (groups.get(keyOf(edge)) ?? groups.set(keyOf(edge), []).get(keyOf(edge)))?.push(edge);
  return groups;
}

function statesOf({ operations, edges }: GraphPicture): State[] {
  const states = new Map<string, State>();
  for (const leaving of groupBy(edges, ({ from }) => from).values()) {
    const successors = leaving.map(({ to }) => to).sort((a, b) => a - b);
    const triggers = successors.map((to) => operations[to].trigger);
    const shared = triggers[0].filter((text) => triggers.every((trigger) => trigger.includes(text)));
    const id = `before ${successors.join()}`;
    states.set(id, { id, shared, edges: [...(states.get(id)?.edges ?? []), ...leaving] });
  }
  return [...states.values()];
}

export function layOut(picture: GraphPicture): Layout {
  const states = statesOf(picture);
  const graph = new Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: 14, edgesep: 12, ranksep: 64, marginx: 20, marginy: 20 });
  const addBox = (id: string, title: string, caption: string, operation?: OperationPicture): void => {
    const width = Math.max(title.length * NAME_CHARACTER, caption.length * CAPTION_CHARACTER) + (operation ? 46 : 36);
    graph.setNode(id, { title, caption, operation, width, height: caption || !operation ? 44 : 32 });
  };
  const addOperation = (operation: OperationPicture, index: number): void => {
    const before = states.filter(({ edges }) => edges.some(({ to }) => to === index));
    const own = operation.trigger.filter(
      (text) => before.length === 0 || !before.every(({ shared }) => shared.includes(text)),
    );
    addBox(String(index), shortened(operation.name, MAX_CAPTION), shortened(own.join(', '), MAX_CAPTION), operation);
  };
  // The layout follows the graph from its first node, so the reset comes out on the left.
  for (const isReset of [true, false])
    picture.operations.forEach((operation, index) => operation.isReset === isReset && addOperation(operation, index));
  for (const { id, edges, shared } of states) {
    addBox(id, shortened(shared.join(', '), MAX_CAPTION), '');
    for (const [from, some] of groupBy(edges, (edge) => edge.from))
      graph.setEdge(String(from), id, { edges: some, isStart: false });
    for (const [to, some] of groupBy(edges, (edge) => edge.to))
      graph.setEdge(id, String(to), { edges: some, isStart: true });
  }
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    boxes: graph.nodes().map((id) => graph.node(id) as Box),
    links: graph
      .edges()
      .map((edge) => ({ ...(graph.edge(edge) as Link), ends: [graph.node(edge.v) as Box, graph.node(edge.w) as Box] })),
  };
}
