import type { Span } from '@spanlab/doctor/trace';
import type { ReactNode } from 'react';

/** The stand-in partners put this attribute on every span in which they wait on purpose. */
export function isSimulated(span: Span): boolean {
  return 'spanlab.simulated_delay_ms' in span.attributes;
}

export function SimulatedTag(): ReactNode {
  return (
    <span className="tag" title="Includes the delay of a stand-in partner, which is simulated">
      simulated delay
    </span>
  );
}
