import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { AlertList } from '@/workshop/alerts/alert-list';
import { settings } from '@/settings';
import { OutsideLinks } from '@/shell/outside-links';
import { PageHeading } from '@/shell/page-heading';

export const metadata: Metadata = { title: 'Alerts' };

export default function AlertsPage(): ReactNode {
  return (
    <>
      <div className="spread">
        <PageHeading title="Alerts">
          What Alertmanager has delivered, firing first. A lab’s broken side pages nobody.
        </PageHeading>
        <OutsideLinks links={{ Grafana: settings().GRAFANA_URL }} />
      </div>
      <AlertList />
    </>
  );
}
