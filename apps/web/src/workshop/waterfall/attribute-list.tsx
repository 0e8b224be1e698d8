import type { Attributes } from '@spanlab/doctor/trace';
import type { ReactNode } from 'react';

export function AttributeList({ attributes }: { attributes: Attributes }): ReactNode {
  const entries = Object.entries(attributes).sort(([a], [b]) => a.localeCompare(b));
  if (entries.length === 0) return null;
  return (
    <dl className="attributes">
      {entries.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{typeof value === 'string' ? value : JSON.stringify(value)}</dd>
        </div>
      ))}
    </dl>
  );
}
