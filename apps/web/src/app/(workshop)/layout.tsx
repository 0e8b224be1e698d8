import type { ReactNode } from 'react';
import '@/workshop/alerts/alerts.css';
import '@/workshop/errors/errors.css';
import '@/workshop/findings/findings.css';
import '@/workshop/live/live.css';
import '@/workshop/map/map.css';
import '@/workshop/metrics/metrics.css';
import '@/workshop/traces/traces.css';
import '@/workshop/waterfall/waterfall.css';
import '@/workshop/labs/labs.css';
import '@/workshop/labs/evidence/exhibit.css';

export default function WorkshopLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <main id="content" className="frame">
      {children}
    </main>
  );
}
