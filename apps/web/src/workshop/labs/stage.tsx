import type { Run } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';
import type { LabRun } from './use-run';

interface StageProps {
  number: number;
  title: string;
  isDone: boolean;
  /** Beside the heading. */
  action?: ReactNode;
  children: ReactNode;
}

/** One of the four steps from the symptom to a proved fix. */
export function Stage({ number, title, isDone, action, children }: StageProps): ReactNode {
  return (
    <section className="card stack stage" aria-label={title} data-stage={isDone ? 'done' : undefined}>
      <div className="spread">
        <h2>
          <span className="lab-number">{number}</span> {title}
          {isDone && <span className="unseen">, done</span>}
        </h2>
        {action}
      </div>
      {children}
    </section>
  );
}

export function StartButton({
  task,
  children,
  onClick,
}: {
  task: LabRun<unknown>;
  children: ReactNode;
  onClick?: () => void;
}): ReactNode {
  return (
    <button
      type="button"
      className="button primary"
      aria-disabled={task.busy}
      onClick={onClick ?? (() => void task.start())}
    >
      {children}
    </button>
  );
}

export function Waiting({ run }: { run?: Run<unknown> }): ReactNode {
  const place = run?.place === 1 ? 'next in line' : `place ${run?.place} in line`;
  return (
    <p className="cluster tight waiting">
      <span className="spinner" />
      <strong>{run?.state === 'queued' ? `Queued: ${place}` : (run?.progress ?? 'Starting')}</strong>
    </p>
  );
}
