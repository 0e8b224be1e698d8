import type { PagesExhibit } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';

/** For each situation, minute by minute: the share of requests that fail, over the minutes in which a rule pages. */
export function Pages({ rows }: Pick<PagesExhibit, 'rows'>): ReactNode {
  return (
    <>
      <ul className="tally">
        {rows.map(({ label, outcome, isRight, minutes }) => (
          <li key={label}>
            <p className="spread">
              <span>{label}</span>
              <span className={isRight ? 'outcome good' : 'outcome bad'}>
                {isRight ? 'Right' : 'Wrong'}: {outcome}
              </span>
            </p>
            <div className="minutes" aria-hidden="true">
              {minutes.map(({ failing, paging }, minute) => (
                <span key={minute} data-paging={paging}>
                  {failing > 0 && <span style={{ height: `${Math.min(failing * 2, 1) * 100}%` }} />}
                </span>
              ))}
            </div>
          </li>
        ))}
      </ul>
      <p className="muted small">
        Each column is a minute. Its bar is the share of requests that fail, up to half. It is underlined in
        red while the alert fires.
      </p>
    </>
  );
}
