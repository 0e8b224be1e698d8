import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { settings } from '@/settings';
import { LivePage } from '@/workshop/live/live-page';
import { LiveTraces } from '@/workshop/traces/live-traces';

export const metadata: Metadata = { title: 'Traces' };

export default function TracesPage(): ReactNode {
  const { JAEGER_UI_URL, LOGS_UI_URL, GRAFANA_URL } = settings();
  const links = {
    Jaeger: JAEGER_UI_URL,
    VictoriaLogs: LOGS_UI_URL && `${LOGS_UI_URL}/select/vmui/`,
    Grafana: GRAFANA_URL,
  };
  return (
    <LivePage title="Traces" about="Every request, as it arrives at the inspector." links={links}>
      <LiveTraces />
    </LivePage>
  );
}
