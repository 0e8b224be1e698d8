import type { BarsExhibit } from '@spanlab/labs/protocol';
import type { ReactNode } from 'react';

/** `most` is the value of a bar at full height. */
export function Bars({ bars, most }: Pick<BarsExhibit, 'bars'> & { most: number }): ReactNode {
  return (
    <ol className="growth">
      {bars.map(({ label, value, text }) => (
        <li key={label}>
          <strong>{text}</strong>
          <span className="bar" style={{ height: `${(value / most) * 7}rem` }} />
          <span className="muted">{label}</span>
        </li>
      ))}
    </ol>
  );
}
