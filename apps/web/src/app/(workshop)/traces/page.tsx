import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { settings } from '@/settings';
import { OutsideLinks } from '@/shell/outside-links';
import { PageHeading } from '@/shell/page-heading';
import { LiveTraces } from '@/workshop/traces/live-traces';

export const metadata: Metadata = { title: 'Traces' };

export default function TracesPage(): ReactNode {
  const { JAEGER_UI_URL, LOGS_UI_URL, GRAFANA_URL } = settings();
  const logs = LOGS_UI_URL && `${LOGS_UI_URL}/select/vmui/`;
  return (
    <>
      <div className="spread">
        <PageHeading title="Traces">Every request, as it arrives at the inspector.</PageHeading>
        <div className="cluster tight">
          <OutsideLinks links={{ Jaeger: JAEGER_UI_URL, VictoriaLogs: logs, Grafana: GRAFANA_URL }} />
        </div>
      </div>
      <LiveTraces />
    </>
  );
}
