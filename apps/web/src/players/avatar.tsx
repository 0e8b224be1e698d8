import type { CSSProperties, ReactNode } from 'react';

export function Avatar({ username }: { username: string }): ReactNode {
  const letters = [...username];
  const hue = letters.reduce((sum, letter) => (sum * 31 + (letter.codePointAt(0) ?? 0)) % 360, 0);
  const style = { '--hue': hue } as CSSProperties;
  return (
    <span className="avatar" style={style} data-initial={letters[0]?.toUpperCase()} aria-hidden="true" />
  );
}
