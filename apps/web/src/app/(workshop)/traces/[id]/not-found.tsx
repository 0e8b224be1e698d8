import type { ReactNode } from 'react';
import { NothingHere } from '@/shell/nothing-here';

export default function NotATraceId(): ReactNode {
  return <NothingHere title="That is not a trace id" href="/traces" back="See all traces" />;
}
