import type { ReactNode } from 'react';
import '@/workshop/alerts/alerts.css';
import '@/workshop/findings/findings.css';
import '@/workshop/traces/traces.css';
import '@/workshop/waterfall/waterfall.css';
import '@/workshop/workshop.css';

export default function WorkshopLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <main id="content" className="frame">
      {children}
    </main>
  );
}
