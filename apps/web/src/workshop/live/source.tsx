'use client';

import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';

const STACK = { pages: '', api: '/api/workshop' };
const INCIDENT = { pages: '/incident', api: '/api/workshop/incident/telemetry' };

/** The live pages show the stack's telemetry, or under `/incident` that of the incident. */
export function useSource(): typeof STACK {
  return usePathname().startsWith(INCIDENT.pages) ? INCIDENT : STACK;
}

/** A link to another live page of the same telemetry. */
export function LiveLink({ to, children }: { to: string; children: ReactNode }): ReactNode {
  return <a href={useSource().pages + to}>{children}</a>;
}
