import type { Cause } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';
import { WithCode } from '@/workshop/findings/with-code';
import { recordProgress, useProgress } from './progress';
import { Stage } from './stage';

export function Diagnosis({
  labId,
  question,
  causes,
  isOpen,
}: {
  labId: string;
  question: string;
  causes: Cause[];
  isOpen: boolean;
}): ReactNode {
  const { chosen = [] } = useProgress()[labId] ?? {};
  const isFound = causes.some(({ isRight }, index) => isRight && chosen.includes(index));
  return (
    <Stage number={2} title="Diagnose" isDone={isFound}>
      <p className="muted">
        <WithCode text={question || 'Find the cause in the evidence.'} />
      </p>
      <ul className="choices">
        {causes.map(({ says, isRight, why }, index) => {
          const isTold = chosen.includes(index) || (isOpen && isRight);
          return (
            <li key={says} className={isTold ? (isRight ? 'good' : 'bad') : undefined}>
              <button
                type="button"
                aria-disabled={isTold}
                onClick={() => isTold || recordProgress(labId, { chosen: [...chosen, index] })}
              >
                <WithCode text={says} />
              </button>
              <p role="status">
                {isTold && (
                  <>
                    <strong>{isRight ? 'Right.' : 'Not this.'}</strong> <WithCode text={why} />
                  </>
                )}
              </p>
            </li>
          );
        })}
      </ul>
    </Stage>
  );
}
