import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { settings } from '@/settings';
import { LivePage } from '@/workshop/live/live-page';
import { LiveErrors } from '@/workshop/errors/live-errors';

export const metadata: Metadata = { title: 'Errors' };

export default function ErrorsPage(): ReactNode {
  const { JAEGER_UI_URL, GRAFANA_URL } = settings();
  const links = {
    Jaeger: JAEGER_UI_URL && `${JAEGER_UI_URL}/search`,
    Grafana: GRAFANA_URL && `${GRAFANA_URL}/d/services`,
  };
  return (
    <LivePage
      title="Errors"
      about="Failed spans, Sentry reports and error logs, grouped by where the failure began."
      links={links}
    >
      <LiveErrors />
    </LivePage>
  );
}
