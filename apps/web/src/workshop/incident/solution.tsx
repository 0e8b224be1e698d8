import type { IncidentSolution } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';
import { WithCode } from '@/workshop/findings/with-code';

/** `hasTelemetry` says whether the steps still lead anywhere. */
export function Solution({
  solution,
  hasTelemetry,
}: {
  solution: IncidentSolution;
  hasTelemetry: boolean;
}): ReactNode {
  const { service, cause, lab, firstSeenIn, way } = solution;
  return (
    <section className="card stack" aria-label="The answer">
      <h2>The answer</h2>
      <p className="lesson">
        <strong>{service}</strong>: {cause}. It shows first in the {firstSeenIn}.
      </p>
      <h3>The quickest way to find it</h3>
      <ol className="incident-way">
        {way.map(({ path, says }) => {
          const page = path.slice(1).replace(/\?.*/, '');
          return (
            <li key={path}>
              {hasTelemetry ? <a href={`/incident${path}`}>{page}</a> : <strong>{page}</strong>}:{' '}
              <WithCode text={says} />
            </li>
          );
        })}
      </ol>
      <p>
        To fix it yourself, do the lab <a href={`/labs/${lab.id}`}>{lab.title}</a>.
      </p>
    </section>
  );
}
