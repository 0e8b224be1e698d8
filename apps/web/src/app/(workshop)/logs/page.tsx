import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { settings } from '@/settings';
import { LivePage } from '@/workshop/live/live-page';
import { LiveLogs } from '@/workshop/logs/live-logs';

export const metadata: Metadata = { title: 'Logs' };

export default function LogsPage(): ReactNode {
  const { LOGS_UI_URL } = settings();
  const links = { VictoriaLogs: LOGS_UI_URL && `${LOGS_UI_URL}/select/vmui/` };
  return (
    <LivePage
      title="Logs"
      about="Every service’s log lines, newest first, each with its trace."
      links={links}
    >
      <LiveLogs />
    </LivePage>
  );
}
