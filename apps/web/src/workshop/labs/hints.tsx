import type { ReactNode } from 'react';
import { WithCode } from '@/workshop/findings/with-code';
import { recordProgress, useProgress } from './progress';

export function Hints({ labId, hints }: { labId: string; hints: string[] }): ReactNode {
  const opened = Math.min(useProgress()[labId]?.hints ?? 0, hints.length);
  const left = opened < hints.length;
  return (
    <div className="stack">
      <div className="spread">
        <h3>Hints</h3>
        <button
          type="button"
          className="button"
          aria-disabled={!left}
          onClick={() => left && recordProgress(labId, { hints: opened + 1 })}
        >
          {left ? `Show hint ${opened + 1} of ${hints.length}` : 'No more hints'}
        </button>
      </div>
      <ol className="tour" aria-label="Hints" aria-live="polite">
        {hints.slice(0, opened).map((hint) => (
          <li key={hint}>
            <WithCode text={hint} />
          </li>
        ))}
      </ol>
    </div>
  );
}
