import type { ReactNode } from 'react';

export function SimulatedTag(): ReactNode {
  return (
    <span className="tag" title="Includes the delay of a stand-in partner, which is simulated">
      simulated delay
    </span>
  );
}
