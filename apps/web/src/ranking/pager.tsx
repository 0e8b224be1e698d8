import type { ReactNode } from 'react';
import { formatCount } from '@/formats/figures';
import { linkWith, type Selection } from '@/variants/selection';

export function Pager({ page, last, selection }: { page: number; last: number; selection: Selection }): ReactNode {
  const step = (label: string, target: number): ReactNode =>
    target === page || target < 1 || target > last ? (
      <a className="button" role="link" aria-disabled="true">
        {label}
      </a>
    ) : (
      <a className="button" href={linkWith(selection, '/leaderboard', { page: String(target) })}>
        {label}
      </a>
    );
  return (
    <nav className="pager cluster" aria-label="Pages">
      {step('First', 1)}
      {step('Previous', Math.min(page - 1, last))}
      <span>
        Page {formatCount(page)} of {formatCount(last)}
      </span>
      {step('Next', page + 1)}
      {step('Last', last)}
    </nav>
  );
}
