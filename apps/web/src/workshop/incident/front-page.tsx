'use client';

import type { IncidentVerdict } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';
import { ProblemNotice } from '@/problems/problem-notice';
import { PageHeading } from '@/shell/page-heading';
import { PresenterSwitch } from '@/workshop/labs/presenter-switch';
import { recordProgress, useProgress } from '@/workshop/labs/progress';
import { AnswerForm } from './answer-form';
import { useBoard } from './board';
import { formatClock } from './clock';
import { Controls } from './controls';
import { Solution } from './solution';

/** Its place among the labs' progress. No lab's id has a slash. */
const KEPT_AS = '/incident';

function Grade({ verdict }: { verdict: IncidentVerdict }): ReactNode {
  const { isRight, isServiceRight, isCauseRight, tookMs, solution } = verdict;
  if (isRight) return <p className="grade good">Right, after {formatClock(tookMs)}.</p>;
  if (solution) return <p className="grade warning">You gave up after {formatClock(tookMs)}.</p>;
  const half = isServiceRight
    ? 'The service is right, and the cause is not'
    : 'The cause is right, and the service is not';
  return (
    <p className="grade bad">
      {isServiceRight || isCauseRight ? half : 'Neither is right'}, after {formatClock(tookMs)}. Look again.
    </p>
  );
}

export function IncidentFrontPage(): ReactNode {
  const { incident } = useBoard().board;
  const { id = '', state, error, hasTelemetry = false } = incident ?? {};
  const kept = useProgress()[KEPT_AS];
  const verdict = kept?.runId === id ? kept.verdict : undefined;
  const solution = verdict?.solution ?? incident?.solution;
  const isUnderWay = state === 'starting' || state === 'running';
  return (
    <>
      <div className="spread">
        <PageHeading title="Incident">
          {state === 'running'
            ? 'Find the fault in the tabs above, which show this incident’s own telemetry. Then name it here.'
            : 'One fault starts in a separate instance of the shop, under steady traffic. You are told only what users complain of, and the doctor’s findings are hidden. It ends by itself after 15 minutes.'}
        </PageHeading>
        <PresenterSwitch />
      </div>
      {error && (
        <ProblemNotice problem={{ status: 500, title: 'The incident could not start', detail: error }} />
      )}
      {state === 'starting' && (
        <p role="status" className="card cluster tight waiting">
          <span className="spinner" />
          <strong>Starting four services and their databases. This takes up to a minute.</strong>
        </p>
      )}
      {(verdict || state === 'running') && (
        <section className="card stack stage" aria-label="Your answer">
          {state === 'running' && !solution && (
            <AnswerForm
              id={id}
              onVerdict={(given) => recordProgress(KEPT_AS, { runId: id, verdict: given })}
            />
          )}
          <div role="status" className={verdict ? undefined : 'unseen'}>
            {verdict && <Grade verdict={verdict} />}
          </div>
        </section>
      )}
      {solution && <Solution solution={solution} hasTelemetry={hasTelemetry} />}
      <Controls isUnderWay={isUnderWay} />
    </>
  );
}
