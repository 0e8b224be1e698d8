'use client';

import type { CheckResult, LabDetail, LabResult } from '@spanlab/labs/protocol';
import { useRouter } from 'next/navigation';
import { useEffect, useState, type ReactNode } from 'react';
import { ProblemNotice } from '@/problems/problem-notice';
import { Answer } from './answer';
import { Diagnosis } from './diagnosis';
import { Sides } from './evidence/sides';
import { Hints } from './hints';
import { forgetProgress, recordProgress, usePresenting, useProgress, useStages } from './progress';
import { Proof } from './proof';
import { Stage, StartButton, Waiting } from './stage';
import { useRun } from './use-run';

interface LabLoopProps {
  lab: LabDetail;
  /** The attendee's file, and its diff with the fixed one. The server has highlighted both. */
  source: ReactNode;
  diff: ReactNode;
}

/** Look, diagnose, fix, prove. The answer stays closed until the attendee asks for it or passes. */
export function LabLoop({ lab, source, diff }: LabLoopProps): ReactNode {
  const { id, file } = lab;
  const progress = useProgress()[id];
  const both = useRun<LabResult>(id, 'runs');
  const check = useRun<CheckResult>(id, 'checks');
  const broken = both.run?.result?.broken ?? both.run?.broken;
  const hasPassed = useStages()(lab) === 'done';
  const isOpen = usePresenting() || hasPassed || Boolean(progress?.sawFix);
  const [hasRestarted, setRestarted] = useState(false);

  const router = useRouter();
  const { runId: checkId, result: grade } = check.run ?? {};
  useEffect(() => {
    if (!grade) return;
    if (grade.passes) recordProgress(id, { passed: true });
    // The file on the page is the one that was graded.
    router.refresh();
  }, [id, checkId, grade, router]);
  useEffect(() => {
    if (hasPassed) recordProgress(id, { passed: true });
  }, [id, hasPassed]);

  async function prove(): Promise<void> {
    await check.start();
    if (!broken) await both.start();
  }

  function startAgain(): void {
    forgetProgress([lab]);
    setRestarted(true);
  }

  return (
    <>
      <Stage
        number={1}
        title="Look"
        isDone={Boolean(broken)}
        action={<StartButton task={both}>{broken ? 'Run it again' : 'Run the lab'}</StartButton>}
      >
        <div role="status" className={broken ? 'unseen' : undefined}>
          {broken && 'The broken version has run.'}
          {!broken && both.busy && <Waiting run={both.run} />}
          {!broken && !both.busy && (
            <p className="muted">
              {both.lost && 'The lab server no longer has your last run. '}Running the lab executes its broken
              file and shows the telemetry.
            </p>
          )}
        </div>
        {both.problem && <ProblemNotice problem={both.problem} />}
        {broken && (
          <Sides key={both.run?.runId} sides={[{ label: 'Broken', tone: 'broken', side: broken }]} />
        )}
      </Stage>
      <div className="columns">
        <Diagnosis labId={id} question={lab.question} causes={lab.causes} isOpen={isOpen} />
        <Stage number={3} title="Fix" isDone={hasPassed}>
          <p className="muted">
            Open <code>{file}</code> in your own editor.
          </p>
          {source}
          <Hints labId={id} hints={lab.hints} />
        </Stage>
      </div>
      <Proof {...{ lab, check, broken, hasPassed }} onCheck={() => void prove()} />
      {isOpen && <Answer {...{ lab, both, diff }} />}
      <div className="cluster">
        {!isOpen && (
          <button type="button" className="button" onClick={() => recordProgress(id, { sawFix: true })}>
            Show the answer
          </button>
        )}
        <button type="button" className="button" onClick={startAgain}>
          Start again
        </button>
        <p role="status" className="muted">
          {hasRestarted && (
            <>
              This page has forgotten your progress. To put the bug back, run <code>git restore {file}</code>,
              or <code>npm run lab -- {id} --restore</code>, which keeps a copy of your edit.
            </>
          )}
        </p>
      </div>
    </>
  );
}
