'use client';

import type { RequestTrends } from '@spanlab/receiver/protocol';
import { useState, type ReactNode } from 'react';
import { Empty } from '@/shell/placeholders';
import { Choice, LiveStatus, PeriodChoice, SearchForm } from '@/workshop/live/controls';
import { useSearch, useView } from '@/workshop/live/use-view';
import { AnyMetric } from './any-metric';
import { RequestCharts, RequestTable } from './requests';

export function LiveMetrics(): ReactNode {
  const { search, change } = useSearch(['service', 'name', 'minutes', 'metric']);
  const { service, name, minutes, metric } = search;
  const [live, setLive] = useState(true);
  const everyMs = live ? 3000 : null;
  const viewed = useView<RequestTrends>('requests', { service, name, minutes }, everyMs);
  const trends = viewed.value;
  return (
    <>
      <section className="card stack" aria-label="Requests">
        <SearchForm>
          <Choice
            label="Service"
            unset="All"
            options={trends?.services.map((totals) => totals.service) ?? []}
            value={service}
            onChange={(picked) => change({ service: picked, name: '' })}
          />
          <Choice
            label="Route or job"
            unset="All"
            options={trends?.operations.map((operation) => operation.name) ?? []}
            value={name}
            onChange={(picked) => change({ name: picked })}
          />
          <PeriodChoice value={minutes} onChange={(picked) => change({ minutes: picked })} />
        </SearchForm>
        <LiveStatus subject="the metrics" viewed={viewed} live={live} onLive={setLive}>
          Counted from the spans that arrive, once in each service. Times include the partners’ simulated
          delay.
        </LiveStatus>
        {trends?.operations.length === 0 && (
          <Empty title="No requests in this period">
            Open <a href="/shop">the shop</a>, and its requests will show here.
          </Empty>
        )}
        {trends && trends.operations.length > 0 && (
          <>
            <RequestCharts {...{ trends, service, name }} />
            <RequestTable {...{ trends, service, name }} onPick={change} />
          </>
        )}
      </section>
      <AnyMetric
        name={metric}
        scope={{ service, minutes }}
        everyMs={everyMs}
        onChange={(picked) => change({ metric: picked })}
      />
    </>
  );
}
