'use client';

import type { LabSummary } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';
import { WithCode } from '@/workshop/findings/with-code';
import { forgetProgress, useStages } from './progress';

const KINDS = {
  latency: { title: 'Latency', about: 'The app is slow, and its trace says why.' },
  instrumentation: { title: 'Instrumentation', about: 'The app works, and its telemetry misleads.' },
};

export function LabList({ labs }: { labs: LabSummary[] }): ReactNode {
  const stageOf = useStages();
  const done = labs.filter((lab) => stageOf(lab) === 'done').length;
  return (
    <>
      <div className="lab-progress cluster">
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
      {[...Map.groupBy(labs, ({ kind }) => kind)].map(([kind, group]) => (
        <section key={kind} className="stack">
          <div className="cluster">
            <h2>{KINDS[kind].title}</h2>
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
    </>
  );
}
