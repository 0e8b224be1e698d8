import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { LiveErrors } from '@/workshop/errors/live-errors';
import { LiveLogs } from '@/workshop/logs/live-logs';
import { LiveMap } from '@/workshop/map/live-map';
import { LiveMetrics } from '@/workshop/metrics/live-metrics';
import { LiveTraces } from '@/workshop/traces/live-traces';

const PAGES = new Map(
  Object.entries({
    metrics: LiveMetrics,
    traces: LiveTraces,
    logs: LiveLogs,
    errors: LiveErrors,
    map: LiveMap,
  }),
);

export default async function IncidentViewPage({
  params,
}: {
  params: Promise<{ view: string }>;
}): Promise<ReactNode> {
  const { view } = await params;
  const View = PAGES.get(view) ?? notFound();
  return (
    <>
      <h1 className="unseen">The incident’s {view}</h1>
      <View />
    </>
  );
}
