'use client';

import type { ServiceMap } from '@spanlab/receiver/protocol';
import { useState, type ReactNode } from 'react';
import { Empty } from '@/shell/placeholders';
import { SimulatedTag } from '@/shell/simulated';
import { LiveStatus, PeriodChoice, SearchForm } from '@/workshop/live/controls';
import { useSearch, useView } from '@/workshop/live/use-view';
import { linkTo } from '@/workshop/live/views';
import { TotalsTable } from '@/workshop/metrics/totals-table';
import { LiveLink } from '@/workshop/live/source';
import { Graph } from './graph';

/** Past this, a drawing is a tangle, and slow to lay out. */
const MOST_DRAWN = 60;

function Calls({ map: { nodes, edges, period } }: { map: ServiceMap }): ReactNode {
  const rows = edges.map((totals) => {
    const { from, to } = totals;
    const service = nodes.some((node) => node.name === to && node.totals) ? to : from;
    const name = (
      <span className="cluster tight">
        <LiveLink to={linkTo('/traces', { service })}>
          <bdi>{from}</bdi> → <bdi>{to}</bdi>
        </LiveLink>
        {to === 'partners' && <SimulatedTag />}
      </span>
    );
    return { key: JSON.stringify([from, to]), name, totals };
  });
  return <TotalsTable label="Calls" heading="Call" period={period} rows={rows} />;
}

export function LiveMap(): ReactNode {
  const { search, change } = useSearch(['minutes']);
  const [live, setLive] = useState(true);
  const viewed = useView<ServiceMap>('map', search, live ? 4000 : null);
  const map = viewed.value;
  const isTangle = map && Math.max(map.nodes.length, map.edges.length) > MOST_DRAWN;
  return (
    <div className="card stack">
      <SearchForm>
        <PeriodChoice value={search.minutes} onChange={(minutes) => change({ minutes })} />
      </SearchForm>
      <LiveStatus subject="the map" viewed={viewed} live={live} onLive={setLive}>
        Calls are counted by the caller, so a 4xx counts as a failure. Times include the partners’ simulated
        delay.
      </LiveStatus>
      {map?.nodes.length === 0 && (
        <Empty title="No calls in this period">
          Buy something in <a href="/shop">the shop</a>, and every service will show here.
        </Empty>
      )}
      {isTangle && <p className="muted">There are over {MOST_DRAWN} services or calls, too many to draw.</p>}
      {map && map.nodes.length > 0 && !isTangle && (
        <div className="map-frame">
          <Graph map={map} />
        </div>
      )}
      {map && map.edges.length > 0 && <Calls map={map} />}
    </div>
  );
}
