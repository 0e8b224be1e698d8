import type { Period, Totals } from '@spanlab/receiver/protocol';
import type { ReactNode } from 'react';
import { formatCount, formatDuration } from '@/formats/figures';
import { failedShareOf, rateOf } from './figures';

interface TotalsTableProps {
  label: string;
  /** Of the first column. */
  heading: string;
  period: Period;
  rows: { key: string; name: ReactNode; totals: Totals }[];
}

const took = (ms: number | null): string => (ms === null ? '–' : formatDuration(ms));

export function TotalsTable({ label, heading, period, rows }: TotalsTableProps): ReactNode {
  return (
    <table className="totals" aria-label={label}>
      <thead>
        <tr>
          <th scope="col">{heading}</th>
          <th scope="col" className="number wide-only">
            Count
          </th>
          <th scope="col" className="number">
            Rate
          </th>
          <th scope="col" className="number">
            Failed
          </th>
          <th scope="col" className="number wide-only">
            p50
          </th>
          <th scope="col" className="number">
            p95
          </th>
          <th scope="col" className="number wide-only">
            p99
          </th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ key, name, totals }) => (
          <tr key={key}>
            <th scope="row">{name}</th>
            <td className="number wide-only">{formatCount(totals.count)}</td>
            <td className="number">{rateOf(totals, period)}</td>
            <td className={totals.failed > 0 ? 'number failing' : 'number'}>{failedShareOf(totals)}</td>
            <td className="number wide-only">{took(totals.p50)}</td>
            <td className="number">{took(totals.p95)}</td>
            <td className="number wide-only">{took(totals.p99)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
