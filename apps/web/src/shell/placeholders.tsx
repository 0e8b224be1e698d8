import type { ReactNode } from 'react';

interface SkeletonProps {
  label: string;
  count: number;
  shape?: 'rows' | 'cards';
}

export function Skeleton({ label, count, shape = 'rows' }: SkeletonProps): ReactNode {
  return (
    <div className={`skeleton ${shape}`} role="status" aria-label={label}>
      {Array.from({ length: count }, (_, index) => (
        <div key={index} />
      ))}
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <strong>{title}</strong>
      <p>{children}</p>
    </div>
  );
}
