import type { Verdict } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';

export function Verdicts({ verdicts }: { verdicts: Verdict[] }): ReactNode {
  return (
    <ul className="steps small" aria-label="Conditions">
      {verdicts.map(({ says, met }) => (
        <li key={says} data-state={met ? 'done' : 'failed'}>
          {!met && <strong>Not met: </strong>}
          {says}
        </li>
      ))}
    </ul>
  );
}
