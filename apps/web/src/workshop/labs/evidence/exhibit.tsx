import type {
  BarsExhibit,
  Exhibit,
  FieldsExhibit,
  SeriesExhibit,
  TallyExhibit,
} from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';
import { countOf, formatCount } from '@/formats/figures';
import { Bars } from './bars';
import { Pages } from './pages';
import { Table } from './table';

function Series({ exhibit, most }: { exhibit: SeriesExhibit; most: number }): ReactNode {
  const { metric, examples } = exhibit;
  return (
    <>
      <figcaption>
        Series of <code>{metric}</code>, as requests are served
      </figcaption>
      <Bars bars={barsOf(exhibit)} most={most} />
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

function Fields({ exhibit: { fields } }: { exhibit: FieldsExhibit }): ReactNode {
  return (
    <>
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

function Tally({ exhibit: { words, rows } }: { exhibit: TallyExhibit }): ReactNode {
  return (
    <>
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

function barsOf(exhibit: Exhibit): BarsExhibit['bars'] {
  if (exhibit.kind !== 'series') return exhibit.kind === 'bars' ? exhibit.bars : [];
  return exhibit.growth.map(({ requests, series }) => ({
    label: countOf(requests, 'request'),
    value: series,
    text: formatCount(series),
  }));
}

/** `others` are drawn beside it, and share its scale. */
export function ExhibitView({ exhibit, others }: { exhibit: Exhibit; others: Exhibit[] }): ReactNode {
  const most = Math.max(1, ...others.flatMap(barsOf).map(({ value }) => value));
  return (
    <figure className="exhibit stack">
      {'title' in exhibit && <figcaption>{exhibit.title}</figcaption>}
      {exhibit.kind === 'series' && <Series exhibit={exhibit} most={most} />}
      {exhibit.kind === 'fields' && <Fields exhibit={exhibit} />}
      {exhibit.kind === 'tally' && <Tally exhibit={exhibit} />}
      {exhibit.kind === 'table' && <Table {...exhibit} />}
      {exhibit.kind === 'bars' && <Bars bars={exhibit.bars} most={most} />}
      {exhibit.kind === 'pages' && <Pages rows={exhibit.rows} />}
    </figure>
  );
}
