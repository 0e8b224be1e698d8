import type { ReactNode } from 'react';
import '@/alerts/alerts.css';
import '@/findings/findings.css';
import '@/traces/traces.css';
import '@/waterfall/waterfall.css';
import '@/workshop/workshop.css';

export default function WorkshopLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <main id="content" className="frame">
      {children}
    </main>
  );
}
