import type { Run, RunAccepted } from '@spanlab/labs/protocol';
import { useEffect, useState } from 'react';
import type { Outcome, Problem } from '@/problems/problem';
import { callWeb } from '@/requests/call-web';
import { usePolling } from '@/requests/use-polling';
import { recordProgress, useProgress } from './progress';

interface LabRun {
  start: () => Promise<void>;
  busy: boolean;
  run?: Run;
  /** The lab server no longer has the run that this page was following. */
  lost: boolean;
  problem?: Problem;
}

const isUnderWay = (run: Run): boolean => run.state === 'queued' || run.state === 'running';

function nextDelay(outcome: Outcome<Run | null>): number | null {
  if (!outcome.ok) return outcome.problem.status >= 500 ? 3000 : null;
  return outcome.value && isUnderWay(outcome.value) ? 600 : null;
}

export function useRun(labId: string): LabRun {
  const runId = useProgress()[labId]?.runId;
  const [asking, setAsking] = useState(false);
  const [refusal, setRefusal] = useState<Problem>();
  const path = runId ? `/api/workshop/runs/${encodeURIComponent(runId)}` : null;
  const polled = usePolling(path, nextDelay);
  const answered = polled.path === path && !asking;
  const run = answered && polled.value && polled.value.runId === runId ? polled.value : undefined;
  const lost = answered && polled.value === null;
  const problem = refusal ?? (answered ? polled.problem : undefined);
  const busy = asking || (!problem && (run ? isUnderWay(run) : runId !== undefined && !lost));

  useEffect(() => {
    if (run?.state === 'done') recordProgress(labId, { ran: true });
  }, [labId, run?.state]);

  async function start(): Promise<void> {
    if (busy) return;
    setAsking(true);
    const accepted = await callWeb<RunAccepted>(`/api/workshop/labs/${labId}/runs`, {
      method: 'POST',
      body: {},
    });
    if (accepted.ok) recordProgress(labId, accepted.value);
    setRefusal(accepted.ok ? undefined : accepted.problem);
    setAsking(false);
  }

  return { start, busy, run, lost, problem };
}
