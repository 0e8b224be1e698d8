import type { ReactNode } from 'react';
import { formatCount } from '@/formats/figures';
import { linkWith, type Selection } from '@/workshop/variants/selection';

export function Pager({
  page,
  hasMore,
  selection,
}: {
  page: number;
  hasMore: boolean;
  selection: Selection;
}): ReactNode {
  const step = (label: string, target: number, exists: boolean): ReactNode =>
    exists ? (
      <a className="button" href={linkWith(selection, '/leaderboard', { page: String(target) })}>
        {label}
      </a>
    ) : (
      <a className="button" role="link" aria-disabled="true">
        {label}
      </a>
    );
  return (
    <nav className="pager cluster" aria-label="Pages">
      {step('First', 1, page > 1)}
      {step('Previous', page - 1, page > 1)}
      <span>Page {formatCount(page)}</span>
      {step('Next', page + 1, hasMore)}
    </nav>
  );
}
