import type { ReactNode } from 'react';
import { NothingHere } from '@/shell/nothing-here';

export default function NoSuchItem(): ReactNode {
  return <NothingHere title="No such item" href="/shop" back="Go to the shop" />;
}
