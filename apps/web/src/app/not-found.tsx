import type { ReactNode } from 'react';
import { NothingHere } from '@/shell/nothing-here';

export default function NotFound(): ReactNode {
  return (
    <main id="content" className="frame">
      <NothingHere title="No such page" href="/" back="Go to the start" />
    </main>
  );
}
