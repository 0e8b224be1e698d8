'use client';

import type { ReactNode } from 'react';
import { setPresenting, usePresenting } from './progress';

export function PresenterSwitch(): ReactNode {
  return (
    <label className="check" title="Opens the answer of every lab, in this browser">
      <input
        type="checkbox"
        role="switch"
        checked={usePresenting()}
        onChange={({ target }) => setPresenting(target.checked)}
      />
      Presenter view
    </label>
  );
}
