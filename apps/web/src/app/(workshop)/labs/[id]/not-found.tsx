import type { ReactNode } from 'react';
import { NothingHere } from '@/shell/nothing-here';

export default function NoSuchLab(): ReactNode {
  return <NothingHere title="No such lab" href="/labs" back="See all labs" />;
}
