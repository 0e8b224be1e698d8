import type { ReactNode } from 'react';

/** Buttons that open other programs, by label. One without an address does not run, and is left out. */
export function OutsideLinks({ links }: { links: Record<string, string | undefined> }): ReactNode {
  return Object.entries(links).map(
    ([label, href]) =>
      href && (
        <a key={label} className="button outside" href={href} target="_blank" rel="noreferrer">
          {label}
        </a>
      ),
  );
}
