/**
 * Places a property graph. Operations with the same predecessors start in the same important state, so their edges are drawn
 * through one node for it: m + n lines in place of m × n.
 */
import { Graph, layout } from '@dagrejs/dagre';
import type { EdgePicture, GraphPicture, OperationPicture } from '../../../../model/result/picture.ts';
import { shortened } from '../text.tsx';

const MAX_CAPTION = 28;
const MARGIN = 16;
/** How far above the middle of a box a start is drawn, and how far below it an end. */
const PORT = 6;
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
  readonly top: number;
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
  const ids = new Map(
    [...groupBy(edges, ({ to }) => to)].map(([to, entering]) => [
      to,
      `after ${entering.map(({ from }) => from).join()}`,
    ]),
  );
  return [...groupBy(edges, ({ to }) => ids.get(to) ?? '')].map(([id, own]) => {
    const triggers = [...new Set(own.map(({ to }) => operations[to].trigger))];
    return {
      id,
      edges: own,
      shared: triggers[0].filter((text) => triggers.every((trigger) => trigger.includes(text))),
    };
  });
}

/** Lines leave and enter a box at its sides, so that they keep clear of the boxes above and below it. */
function routeOf(points: readonly Point[], [from, to]: readonly Box[], isStart: boolean): Point[] {
  const isForward = from.x < to.x;
  const portOf = ({ x, y, width }: Box, side: number): Point => ({
    x: x + (side * width) / 2,
    y: y + (isStart ? -PORT : PORT),
  });
  return [
    portOf(from, isForward ? 1 : -1),
    ...(points.length > 3 ? points.slice(1, -1) : []),
    portOf(to, isForward ? -1 : 1),
  ];
}

export function layOut(picture: GraphPicture): Layout {
  const states = statesOf(picture);
  const graph = new Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: 14, edgesep: 12, ranksep: 96, marginx: MARGIN, marginy: MARGIN });
  const addBox = (id: string, title: string, caption: string, operation?: OperationPicture): void => {
    const width = Math.max(title.length * NAME_CHARACTER, caption.length * CAPTION_CHARACTER) + (operation ? 46 : 36);
    graph.setNode(id, { title, caption, operation, width, height: caption || !operation ? 44 : 32 });
  };
  const addOperation = (operation: OperationPicture, index: number): void => {
    const before = states.find(({ edges }) => edges.some(({ to }) => to === index));
    const own = operation.trigger.filter((text) => !before?.shared.includes(text));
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
  const boxes = graph.nodes().map((id) => graph.node(id) as Box);
  const links = graph.edges().map((edge): Link => {
    const link = graph.edge(edge) as Link;
    const ends = [graph.node(edge.v) as Box, graph.node(edge.w) as Box] as const;
    return { ...link, ends, points: routeOf(link.points, ends, link.isStart) };
  });
  const { width = 0, height = 0 } = graph.graph();
  // The size that the layout gives leaves out the lines that pass above or below all boxes.
  const levels = links.flatMap(({ points }) => points.map(({ y }) => y));
  const top = levels.reduce((least, y) => Math.min(least, y - MARGIN), 0);
  const bottom = levels.reduce((most, y) => Math.max(most, y + MARGIN), height);
  return { top, width, height: bottom - top, boxes, links };
}
