import type { Verdict } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';

export function Verdicts({ verdicts }: { verdicts: Verdict[] }): ReactNode {
  return (
    <ul className="steps small" aria-label="Conditions">
      {verdicts.map(({ says, met, expected, actual }, index) => (
        <li key={index} data-state={met ? 'done' : 'failed'}>
          {!met && <strong>Not met: </strong>}
          {says}
          {actual !== undefined && (
            <dl className="facts">
              <dt>Expected</dt>
              <dd>{expected}</dd>
              <dt>Actual</dt>
              <dd>{actual}</dd>
            </dl>
          )}
        </li>
      ))}
    </ul>
  );
}
