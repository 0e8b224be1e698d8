'use client';

import { useEffect, useState, type ReactNode } from 'react';
import { formatDuration } from '@/formats/figures';

/** The browser's own clock, from the start of navigation to the last streamed byte of HTML. */
export function PageTime({ traceId }: { traceId?: string }): ReactNode {
  const [timing, setTiming] = useState<PerformanceNavigationTiming>();

  useEffect(() => {
    const read = (): void => {
      const [entry] = performance.getEntriesByType('navigation');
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
      {traceId && <a href={`/traces/${traceId}`}>See its trace</a>}
    </p>
  );
}
