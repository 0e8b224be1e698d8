import type { Span } from '@spanlab/doctor/trace';
import type { ReactNode } from 'react';
import { ServiceName } from './service-name';

const MOST_SERVICES = 12;

export function Legend({
  spans,
  hasFindings = true,
}: {
  spans: readonly Span[];
  hasFindings?: boolean;
}): ReactNode {
  const services = [...new Set(spans.map(({ service }) => service))].slice(0, MOST_SERVICES);
  return (
    <p className="legend cluster small muted">
      {services.map((service) => (
        <ServiceName key={service} service={service} />
      ))}
      <span className="key-critical">critical path</span>
      {hasFindings && <span className="key-fault">named in a finding</span>}
    </p>
  );
}
