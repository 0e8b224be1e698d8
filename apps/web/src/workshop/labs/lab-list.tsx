'use client';

import type { LabKind, LabSummary } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';
import { WithCode } from '@/workshop/findings/with-code';
import { forgetProgress, useStages } from './progress';

const KINDS: Record<LabKind, { title: string; about: string }> = {
  writing: {
    title: 'Writing telemetry',
    about: 'Add a span, a metric, a log line and an alert. No experience is needed.',
  },
  latency: { title: 'Latency', about: 'The app is slow, and its trace says why.' },
  instrumentation: { title: 'Instrumentation', about: 'The app works, and its telemetry misleads.' },
  production: { title: 'Production trouble', about: 'Faults that need load, time or an outage to show.' },
};

export function LabList({ labs }: { labs: LabSummary[] }): ReactNode {
  const stageOf = useStages();
  const done = labs.filter((lab) => stageOf(lab) === 'done').length;
  const next = labs.find((lab) => stageOf(lab) !== 'done');
  return (
    <>
      <div className="lab-progress cluster">
        <a className="button primary" href={next ? `/labs/${next.id}` : '/incident'}>
          {next
            ? `${done > 0 ? 'Go on with' : 'Start with'} lab ${labs.indexOf(next) + 1}`
            : 'Handle an incident'}
        </a>
        <strong>
          {done} of {labs.length} passed
        </strong>
        <span className="meter good">
          {done > 0 && <span style={{ width: `${(done / labs.length) * 100}%` }} />}
        </span>
        {labs.some((lab) => stageOf(lab) !== 'new') && (
          <button
            type="button"
            className="button small"
            onClick={() => confirm('Forget your progress in every lab?') && forgetProgress(labs)}
          >
            Start over
          </button>
        )}
      </div>
      {[...Map.groupBy(labs, ({ kind }) => kind)].map(([kind, group], part) => (
        <section key={kind} className="stack">
          <div className="cluster">
            <h2>
              Part {part + 1}. {KINDS[kind].title}
            </h2>
            <p className="muted">{KINDS[kind].about}</p>
          </div>
          <ul className="lab-list">
            {group.map((lab) => {
              const stage = stageOf(lab);
              return (
                <li key={lab.id} className="card" data-stage={stage}>
                  <p className="spread">
                    <span className="lab-number">{labs.indexOf(lab) + 1}</span>
                    {stage === 'done' && <span className="tag good">Passed</span>}
                    {stage === 'started' && <span className="tag accent">Started</span>}
                  </p>
                  <h3>
                    <a href={`/labs/${lab.id}`}>{lab.title}</a>
                  </h3>
                  <p className="muted small">
                    <WithCode text={lab.symptom} />
                  </p>
                  <code>{lab.id}</code>
                </li>
              );
            })}
          </ul>
        </section>
      ))}
      <section className="stack">
        <div className="cluster">
          <h2>Last. An incident</h2>
          <p className="muted">One of these faults starts at random, and you find out which.</p>
        </div>
        <p>
          <a className="button" href="/incident">
            Handle an incident
          </a>
        </p>
      </section>
    </>
  );
}
