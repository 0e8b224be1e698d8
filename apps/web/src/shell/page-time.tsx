'use client';

import { usePathname } from 'next/navigation';
import { useEffect, useState, type ReactNode } from 'react';
import { formatDuration } from '@/formats/figures';
import { SimulatedTag } from '@/shell/simulated';

/** The browser's own clock, from the start of navigation to the last streamed byte of HTML. */
export function PageTime({ traceId }: { traceId?: string }): ReactNode {
  const [timing, setTiming] = useState<PerformanceNavigationTiming>();
  const callsPartners = usePathname().startsWith('/items/');

  useEffect(() => {
    const read = (): void => {
      const [entry] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
      if (entry?.responseEnd) setTiming(entry);
    };
    read();
    window.addEventListener('load', read);
    return () => window.removeEventListener('load', read);
  }, []);

  return (
    <p className="page-time cluster">
      {timing ? (
        <span>
          This page took <strong>{formatDuration(Math.round(timing.responseEnd))}</strong>
          <span className="muted">, first byte {formatDuration(Math.round(timing.responseStart))}</span>
        </span>
      ) : (
        <span className="muted">Loading…</span>
      )}
      {callsPartners && <SimulatedTag />}
      {traceId && <a href={`/traces/${traceId}`}>See its trace</a>}
    </p>
  );
}
