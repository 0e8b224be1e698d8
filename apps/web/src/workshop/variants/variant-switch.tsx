'use client';

import { usePathname, useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { linkWith } from './selection';
import { useSelection } from './use-selection';

export function VariantSwitch(): ReactNode {
  const path = usePathname();
  const { variant: _variant, lab: _lab, ...query } = Object.fromEntries(useSearchParams());
  const { variant: current = 'fixed', lab } = useSelection();
  return (
    <div className="cluster">
      <nav className="switch" aria-label="Variant">
        {(['broken', 'fixed'] as const).map((variant) => (
          <a
            key={variant}
            className={variant}
            href={linkWith({ variant, lab }, path, query)}
            aria-current={variant === current}
          >
            {variant === 'broken' ? 'Broken' : 'Fixed'}
          </a>
        ))}
      </nav>
      {current === 'broken' && (
        <span className="muted">
          {lab ? (
            <>
              Only <a href={`/labs/${lab}`}>{lab}</a> is broken
            </>
          ) : (
            'Every bug is on, for you alone'
          )}
        </span>
      )}
    </div>
  );
}
