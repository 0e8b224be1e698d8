import type { Run, RunAccepted } from '@spanlab/labs/protocol';
import { useState } from 'react';
import type { Outcome, Problem } from '@/problems/problem';
import { callWeb } from '@/requests/call-web';
import { usePolling } from '@/requests/use-polling';
import { recordProgress, useProgress } from './progress';

export interface LabRun<Result> {
  start: () => Promise<void>;
  busy: boolean;
  run?: Run<Result>;
  /** The lab server no longer has the run that this page was following. */
  lost: boolean;
  problem?: Problem;
}

const KEPT_AS = { runs: 'runId', checks: 'checkId' } as const;

const isUnderWay = ({ state }: Run<unknown>): boolean => state === 'queued' || state === 'running';

function nextDelay(outcome: Outcome<Run<unknown> | null>): number | null {
  if (!outcome.ok) return outcome.problem.status >= 500 ? 3000 : null;
  return outcome.value && isUnderWay(outcome.value) ? 500 : null;
}

/** The attendee's latest run of both sides, or their latest check. */
export function useRun<Result>(labId: string, tasks: keyof typeof KEPT_AS): LabRun<Result> {
  const runId = useProgress()[labId]?.[KEPT_AS[tasks]];
  const [asking, setAsking] = useState(false);
  const [refusal, setRefusal] = useState<Problem>();
  const path = runId ? `/api/workshop/runs/${encodeURIComponent(runId)}` : null;
  const polled = usePolling<Run<Result> | null>(path, nextDelay);
  const answered = polled.path === path && !asking;
  const run = answered && polled.value && polled.value.runId === runId ? polled.value : undefined;
  const lost = answered && polled.value === null;
  const failure = run?.error && { status: 500, title: 'It could not run', detail: run.error };
  const problem = refusal ?? (answered ? polled.problem : undefined) ?? (failure || undefined);
  const busy = asking || (!problem && (run ? isUnderWay(run) : runId !== undefined && !lost));

  async function start(): Promise<void> {
    if (busy) return;
    setAsking(true);
    const accepted = await callWeb<RunAccepted>(`/api/workshop/labs/${labId}/${tasks}`, {
      method: 'POST',
      body: {},
    });
    if (accepted.ok) recordProgress(labId, { [KEPT_AS[tasks]]: accepted.value.runId });
    setRefusal(accepted.ok ? undefined : accepted.problem);
    setAsking(false);
  }

  return { start, busy, run, lost, problem };
}
