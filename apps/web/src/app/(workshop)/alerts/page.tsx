import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { settings } from '@/settings';
import { LivePage } from '@/workshop/live/live-page';
import { AlertList } from '@/workshop/alerts/alert-list';

export const metadata: Metadata = { title: 'Alerts' };

export default function AlertsPage(): ReactNode {
  const { GRAFANA_URL } = settings();
  const links = { Grafana: GRAFANA_URL };
  return (
    <LivePage
      title="Alerts"
      about="What Alertmanager has delivered, firing first. A lab’s broken side pages nobody."
      links={links}
    >
      <AlertList />
    </LivePage>
  );
}
