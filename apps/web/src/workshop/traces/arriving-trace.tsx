'use client';

import type { TraceDetail } from '@spanlab/receiver/protocol';
import type { ReactNode } from 'react';
import type { Outcome } from '@/problems/problem';
import { ProblemNotice } from '@/problems/problem-notice';
import { usePolling } from '@/requests/use-polling';
import { PageHeading } from '@/shell/page-heading';
import { Empty, Skeleton } from '@/shell/placeholders';
import { useSource } from '@/workshop/live/source';
import type { Backends } from './backend-links';
import { TraceHeading } from './trace-heading';
import { TraceView } from './trace-view';

// Each service exports in batches, and a job runs after its request, so a young trace is still growing.
const GROWS_FOR_MS = 20_000;
const MOST_ATTEMPTS = 60;

function nextDelay(outcome: Outcome<TraceDetail | null>, attempt: number): number | null {
  if (!outcome.ok) return 3000;
  const summary = outcome.value?.summary;
  const settled = summary && Date.now() - summary.startMs - summary.durationMs > GROWS_FOR_MS;
  return settled || attempt >= MOST_ATTEMPTS ? null : Math.min(500 * (attempt + 1), 3000);
}

export function ArrivingTrace({ traceId, backends }: { traceId: string; backends: Backends }): ReactNode {
  const { value: trace, problem } = usePolling(`${useSource().api}/traces/${traceId}`, nextDelay);
  return (
    <>
      {trace ? <TraceHeading trace={trace} backends={backends} /> : <PageHeading title="Trace" />}
      {problem && <ProblemNotice problem={problem} />}
      {trace && <TraceView trace={trace} />}
      {trace === undefined && !problem && <Skeleton label="Loading the trace" count={8} />}
      {trace === null && (
        <Empty title="This trace is not here yet">
          A new trace takes a second or two, and will show by itself. An old one may have been dropped to make
          room for newer ones.{' '}
          {backends.jaeger && <a href={`${backends.jaeger}/trace/${traceId}`}>Look for it in Jaeger</a>}
        </Empty>
      )}
    </>
  );
}
