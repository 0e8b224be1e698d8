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
      about="Alerts from Alertmanager, firing ones first. The rules ignore requests for a lab’s broken version."
      links={links}
    >
      <AlertList />
    </LivePage>
  );
}
