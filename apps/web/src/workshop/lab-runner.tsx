'use client';

import type { LabDetail, Run } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';
import { ProblemNotice } from '@/problems/problem-notice';
import { Comparison } from './comparison';
import { Evidence } from './evidence';
import { Steps } from './steps';
import { useRun } from './use-run';

function describeWait(run?: Run): string {
  if (run?.state === 'queued')
    return run.place === 1 ? 'Queued: next in line' : `Queued: place ${run.place} in line`;
  return run?.progress ?? 'Starting';
}

interface LabRunnerProps extends Pick<LabDetail, 'measures' | 'rules'> {
  labId: string;
  /** The lab's heading, which the button sits beside. */
  children: ReactNode;
}

export function LabRunner({ labId, measures, rules, children }: LabRunnerProps): ReactNode {
  const { start, busy, run, lost, problem } = useRun(labId);
  const result = run?.result;
  return (
    <>
      <div className="lab-heading">
        {children}
        <button
          type="button"
          className="button primary large"
          aria-disabled={busy}
          onClick={() => void start()}
        >
          Run both sides
        </button>
      </div>
      <div role="status" className={result || problem || run?.error ? 'unseen' : 'empty run-status'}>
        {busy && <span className="spinner" />}
        {busy && <strong>{describeWait(run)}</strong>}
        {!busy && result && 'The run has finished.'}
        {!busy && !run && !problem && (
          <p>
            {lost && 'The lab server no longer has your last run. '}A run puts the same work through the
            broken code and the fixed code, and draws what each one did.
          </p>
        )}
      </div>
      {problem && <ProblemNotice problem={problem} />}
      {run?.error && <ProblemNotice problem={{ status: 500, title: 'The run failed', detail: run.error }} />}
      {result && (
        <>
          <Comparison measures={measures} result={result} />
          <Evidence key={run.runId} result={result} rules={rules} />
          {result.steps.length > 0 && <Steps measures={measures} steps={result.steps} />}
        </>
      )}
    </>
  );
}
