import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { settings } from '@/settings';
import { LivePage } from '@/workshop/live/live-page';
import { LiveMap } from '@/workshop/map/live-map';

export const metadata: Metadata = { title: 'Map' };

export default function MapPage(): ReactNode {
  const { JAEGER_UI_URL, GRAFANA_URL } = settings();
  const links = {
    Jaeger: JAEGER_UI_URL && `${JAEGER_UI_URL}/dependencies`,
    Grafana: GRAFANA_URL && `${GRAFANA_URL}/d/dependencies`,
  };
  return (
    <LivePage title="Map" about="Who calls whom, how often, and how many of the calls fail." links={links}>
      <LiveMap />
    </LivePage>
  );
}
