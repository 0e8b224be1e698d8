'use client';

import type { ReactNode } from 'react';
import { recordProgress } from './progress';

export function FixDisclosure({ labId, children }: { labId: string; children: ReactNode }): ReactNode {
  return (
    <details
      className="card fix"
      onToggle={({ currentTarget }) => currentTarget.open && recordProgress(labId, { sawFix: true })}
    >
      <summary>
        Show the fix <span className="muted">and the diff of the two source files</span>
      </summary>
      <div className="stack">{children}</div>
    </details>
  );
}
