import type { Finding, Span } from '@spanlab/doctor/trace';
import { useMemo } from 'react';

/** The ids of those of `spans` that a finding names. */
export function useSpansAtFault(spans: readonly Span[], findings: readonly Finding[]): ReadonlySet<string> {
  return useMemo(() => {
    const named = new Set(findings.flatMap(({ spanIds }) => spanIds));
    return new Set(spans.map(({ spanId }) => spanId).filter((id) => named.has(id)));
  }, [spans, findings]);
}
