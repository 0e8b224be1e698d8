import type { LabDetail, LabResult } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';
import { WithCode } from '@/workshop/findings/with-code';
import { Comparison } from './comparison';
import { Sides } from './evidence/sides';
import { SIDES } from './sides';
import { StartButton, Waiting } from './stage';
import { Steps } from './steps';
import type { LabRun } from './use-run';

interface AnswerProps {
  lab: LabDetail;
  both: LabRun<LabResult>;
  diff: ReactNode;
}

/** All that gives the cause away: the lesson, the fixed side, the findings and the diff. */
export function Answer({ lab: { lesson, measures, rules }, both, diff }: AnswerProps): ReactNode {
  const result = both.run?.result;
  return (
    <section className="stack answer" aria-label="The answer">
      <div className="card stack">
        <h2>The answer</h2>
        <p className="lesson">
          <WithCode text={lesson} />
        </p>
        {diff}
        {both.busy && <Waiting run={both.run} />}
        {!both.busy && !result && (
          <p>
            <StartButton task={both}>Run both versions</StartButton>
          </p>
        )}
      </div>
      {result && (
        <>
          <Comparison measures={measures} result={result} />
          <Sides
            key={both.run?.runId}
            rules={rules}
            sides={SIDES.map(({ variant, label }) => ({ label, tone: variant, side: result[variant] }))}
          />
          {result.steps.length > 0 && <Steps measures={measures} steps={result.steps} />}
        </>
      )}
    </section>
  );
}
