import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { settings } from '@/settings';
import { LivePage } from '@/workshop/live/live-page';
import { LiveMetrics } from '@/workshop/metrics/live-metrics';

export const metadata: Metadata = { title: 'Metrics' };

export default function MetricsPage(): ReactNode {
  const { GRAFANA_URL, PROMETHEUS_UI_URL } = settings();
  const links = { Grafana: GRAFANA_URL && `${GRAFANA_URL}/d/services`, Prometheus: PROMETHEUS_UI_URL };
  return (
    <LivePage
      title="Metrics"
      about="Rate, errors and latency. Pick a point to see the traces of that moment."
      links={links}
    >
      <LiveMetrics />
    </LivePage>
  );
}
