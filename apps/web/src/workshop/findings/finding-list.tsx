import type { Finding } from '@spanlab/doctor/trace';
import type { ReactNode } from 'react';
import { WithCode } from './with-code';

const TONES = { error: 'bad', warning: 'warning', info: 'accent' };

interface FindingListProps {
  findings: Finding[];
  /** The ids of the spans in the waterfall. A finding about other traces has no button. */
  drawn: ReadonlySet<string>;
  onShow: (spanId: string) => void;
  linksToLabs?: boolean;
}

export function FindingList({ findings, drawn, onShow, linksToLabs }: FindingListProps): ReactNode {
  return (
    <ul className="findings" aria-label="Findings">
      {findings.map(({ id, rule, severity, service, summary, fix, lab, spanIds }) => {
        const spanId = spanIds.find((candidate) => drawn.has(candidate));
        return (
          <li key={id} className={TONES[severity]}>
            <p className="cluster">
              <strong>{rule}</strong>
              <span className="muted small">
                {severity} in <bdi>{service}</bdi>
              </span>
              {spanId && (
                <button type="button" className="button small" onClick={() => onShow(spanId)}>
                  Show the span
                </button>
              )}
            </p>
            <p>
              <WithCode text={summary} />
            </p>
            <p className="muted small">
              <WithCode text={fix} /> {linksToLabs && lab && <a href={`/labs/${lab}`}>Try the {lab} lab</a>}
            </p>
          </li>
        );
      })}
    </ul>
  );
}
