import type { ReactNode } from 'react';

export function NothingHere({ title, href, back }: { title: string; href: string; back: string }): ReactNode {
  return (
    <div className="empty">
      <h1>{title}</h1>
      <p>Check the address for a typo.</p>
      <a className="button primary" href={href}>
        {back}
      </a>
    </div>
  );
}
