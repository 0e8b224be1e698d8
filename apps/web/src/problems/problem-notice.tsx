import type { ReactNode } from 'react';
import type { Problem } from './problem';

export function ProblemNotice({ problem, children }: { problem: Problem; children?: ReactNode }): ReactNode {
  const fields = problem.errors?.filter(({ message }) => !problem.detail.includes(message)) ?? [];
  return (
    <div className="notice" role="alert">
      <strong>{problem.title}</strong>
      <p>{problem.detail}</p>
      {fields.map(({ field, message }) => (
        <p key={field + message}>
          <code>{field}</code>: {message}
        </p>
      ))}
      {(children || problem.traceId) && (
        <p className="cluster">
          {children}
          {problem.traceId && <a href={`/traces/${problem.traceId}`}>See the failure in its trace</a>}
        </p>
      )}
    </div>
  );
}

/** For a part of a page that failed to load, where a reload is the retry. */
export function LoadFailure({ problem }: { problem: Problem }): ReactNode {
  return (
    <ProblemNotice problem={problem}>
      {problem.status !== 400 && (
        <a className="button" href="">
          Try again
        </a>
      )}
    </ProblemNotice>
  );
}
