import type { ReactNode } from 'react';

export function PageHeading({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="page-heading">
      <h1>{title}</h1>
      {children && <p>{children}</p>}
    </div>
  );
}
