import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { IncidentFrame } from '@/workshop/incident/board';
import '@/workshop/incident/incident.css';

export const metadata: Metadata = { title: 'Incident' };

export default function IncidentLayout({ children }: { children: ReactNode }): ReactNode {
  return <IncidentFrame>{children}</IncidentFrame>;
}
