import type { Span } from '@spanlab/doctor/trace';

/** The stand-in partners put this attribute on every span in which they wait on purpose. */
export function isSimulated(span: Span): boolean {
  return 'spanlab.simulated_delay_ms' in span.attributes;
}
