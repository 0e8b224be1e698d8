import dagre from '@dagrejs/dagre';
import type { ServiceMap } from '@spanlab/receiver/protocol';

export const NODE = { width: 152, height: 52 };
export const LABEL = { width: 68, height: 34 };

export interface Point {
  x: number;
  y: number;
}

export interface Layout {
  width: number;
  height: number;
  /** The centres, in the order of the map's nodes. */
  nodes: Point[];
  /** In the order of its edges. */
  edges: { path: string; label: Point }[];
}

export function layOut({ nodes, edges }: Pick<ServiceMap, 'nodes' | 'edges'>, isUpright: boolean): Layout {
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({
    rankdir: isUpright ? 'TB' : 'LR',
    nodesep: isUpright ? 12 : 36,
    ranksep: isUpright ? 56 : 60,
    edgesep: 14,
    marginx: 6,
    marginy: 6,
  });
  // By number: a sender may call its service anything, `__proto__` included.
  const idOf = (name: string): string => String(nodes.findIndex((node) => node.name === name));
  for (const { name } of nodes) graph.setNode(idOf(name), { ...NODE });
  for (const { from, to } of edges) graph.setEdge(idOf(from), idOf(to), { ...LABEL, labelpos: 'c' });
  dagre.layout(graph);

  const { width = 0, height = 0 } = graph.graph() as { width?: number; height?: number };
  return {
    width,
    height,
    nodes: nodes.map(({ name }) => graph.node(idOf(name)) as Point),
    edges: edges.map(({ from, to }) => {
      const { points, x, y } = graph.edge(idOf(from), idOf(to)) as Point & { points: Point[] };
      return { path: curveAlong(points), label: { x, y } };
    }),
  };
}

/** Rounds each corner, from the middle of one stretch to the middle of the next. */
function curveAlong(points: Point[]): string {
  return points
    .map(({ x, y }, n) => {
      const next = points[n + 1];
      if (n === 0 || !next) return `${n === 0 ? 'M' : 'L'}${x},${y}`;
      return `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}`;
    })
    .join(' ');
}
