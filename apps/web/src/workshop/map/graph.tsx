import type { ServiceMap } from '@spanlab/receiver/protocol';
import { useSyncExternalStore, type ReactNode } from 'react';
import { linkTo } from '@/workshop/live/views';
import { failedShareOf, rateOf } from '@/workshop/metrics/figures';
import { serviceStyle } from '@/workshop/waterfall/service-name';
import { LiveLink } from '@/workshop/live/source';
import { layOut, NODE } from './layout';

const MOST_LETTERS = 15;
const NARROW = '(width < 56rem)';

function onResize(notify: () => void): () => void {
  const query = matchMedia(NARROW);
  query.addEventListener('change', notify);
  return () => query.removeEventListener('change', notify);
}

function Node({ node, map }: { node: ServiceMap['nodes'][number]; map: ServiceMap }): ReactNode {
  const { name, kind, totals } = node;
  const failing = totals?.failed ? ` · ${failedShareOf(totals)} failed` : '';
  const box = (
    <>
      <title>{name}</title>
      <rect x={-NODE.width / 2} y={-NODE.height / 2} {...NODE} rx={kind === 'service' ? 10 : 26} />
      <text y={-3} className="name">
        {name.length > MOST_LETTERS ? `${name.slice(0, MOST_LETTERS - 1)}…` : name}
      </text>
      <text y={15} className={failing && 'failing'}>
        {totals ? rateOf(totals, map.period) + failing : kind === 'peer' ? 'not traced' : kind}
      </text>
    </>
  );
  return totals ? <LiveLink to={linkTo('/metrics', { service: name })}>{box}</LiveLink> : box;
}

export function Graph({ map }: { map: ServiceMap }): ReactNode {
  const isNarrow = useSyncExternalStore(onResize, () => matchMedia(NARROW).matches);
  // A service's calls to itself, such as its jobs, are in the table alone.
  const edges = map.edges.filter(({ from, to }) => from !== to);
  const { width, height, ...places } = layOut({ nodes: map.nodes, edges }, isNarrow);
  return (
    <svg
      className="service-map"
      viewBox={`0 0 ${width} ${height}`}
      style={{ minWidth: width * 0.75, maxWidth: width * 1.2 }}
      role="group"
      aria-label="Services and their calls"
    >
      <marker
        id="arrow"
        viewBox="0 0 10 10"
        refX={10}
        refY={5}
        markerWidth={6}
        markerHeight={6}
        orient="auto"
      >
        <path d="M0,0 L10,5 L0,10 z" />
      </marker>
      {edges.map(({ failed }, n) => (
        <path
          key={n}
          className={failed ? 'edge failing' : 'edge'}
          d={places.edges[n]?.path}
          markerEnd="url(#arrow)"
        />
      ))}
      {edges.map((edge, n) => (
        <g
          key={n}
          className="edge-label"
          aria-hidden="true"
          transform={`translate(${places.edges[n]?.label.x} ${places.edges[n]?.label.y})`}
        >
          <text y={edge.failed ? -3 : 4}>{rateOf(edge, map.period)}</text>
          {edge.failed > 0 && (
            <text y={12} className="failing">
              {failedShareOf(edge)} failed
            </text>
          )}
        </g>
      ))}
      {map.nodes.map((node, n) => (
        <g
          key={node.name}
          className="node"
          style={node.kind === 'service' ? serviceStyle(node.name) : undefined}
          transform={`translate(${places.nodes[n]?.x} ${places.nodes[n]?.y})`}
        >
          <Node node={node} map={map} />
        </g>
      ))}
    </svg>
  );
}
