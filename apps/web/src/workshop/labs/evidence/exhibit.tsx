import type { Exhibit, FieldsExhibit, SeriesExhibit, TallyExhibit } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';
import { formatCount } from '@/formats/figures';

function Series({
  exhibit: { metric, growth, examples },
  most,
}: {
  exhibit: SeriesExhibit;
  most: number;
}): ReactNode {
  return (
    <>
      <figcaption>
        Series of <code>{metric}</code>, as requests are served
      </figcaption>
      <ol className="growth">
        {growth.map(({ requests, series }) => (
          <li key={requests}>
            <strong>
              {formatCount(series)}
              <span className="unseen"> series after</span>
            </strong>
            <span className="bar" style={{ height: `${(series / most) * 7}rem` }} />
            <span className="muted">
              {formatCount(requests)} <small>requests</small>
            </span>
          </li>
        ))}
      </ol>
      <table className="small" aria-label="The busiest series">
        <thead>
          <tr>
            <th scope="col">The busiest series</th>
            <th scope="col" className="number">
              Requests
            </th>
          </tr>
        </thead>
        <tbody>
          {examples.map(({ labels, count }) => (
            <tr key={labels}>
              <th scope="row" className="labels">
                {labels}
              </th>
              <td className="number">{formatCount(count)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

function Fields({ exhibit: { title, fields } }: { exhibit: FieldsExhibit }): ReactNode {
  return (
    <>
      <figcaption>{title}</figcaption>
      {fields.length === 0 && <p className="muted">Nothing.</p>}
      <dl className="fields">
        {fields.map(({ where, parts }, index) => (
          <div key={index}>
            <dt>
              {where} {parts.length > 1 && <span className="tag bad">leaks</span>}
            </dt>
            <dd>{parts.map((part, at) => (at % 2 === 1 ? <mark key={at}>{part}</mark> : part))}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}

function Tally({ exhibit: { title, words, rows } }: { exhibit: TallyExhibit }): ReactNode {
  return (
    <>
      <figcaption>{title}</figcaption>
      <ul className="tally">
        {rows.map(({ label, total, found, items }) => (
          <li key={label}>
            <p className="spread">
              <span>{label}</span>
              <span>
                <strong>{formatCount(found)}</strong> of {formatCount(total)} {words[0]}
                {found < total && `, ${formatCount(total - found)} ${words[1]}`}
              </span>
            </p>
            <div className={items ? 'items' : 'share'} aria-hidden="true">
              {items?.map((item, index) => (
                <span
                  key={index}
                  data-found={item.found}
                  title={`${item.name}: ${words[item.found ? 0 : 1]}`}
                />
              )) ?? <span style={{ width: `${Math.min(found / total || 0, 1) * 100}%` }} />}
            </div>
          </li>
        ))}
      </ul>
    </>
  );
}

/** `others` are drawn beside it, and share its scale. */
export function ExhibitView({ exhibit, others }: { exhibit: Exhibit; others: Exhibit[] }): ReactNode {
  const counts = others
    .flatMap((other) => (other.kind === 'series' ? other.growth : []))
    .map(({ series }) => series);
  return (
    <figure className="exhibit stack">
      {exhibit.kind === 'series' && <Series exhibit={exhibit} most={Math.max(1, ...counts)} />}
      {exhibit.kind === 'fields' && <Fields exhibit={exhibit} />}
      {exhibit.kind === 'tally' && <Tally exhibit={exhibit} />}
    </figure>
  );
}
