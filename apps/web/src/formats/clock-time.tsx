'use client';

import { useSyncExternalStore, type ReactNode } from 'react';

const never = (): (() => void) => () => {};

/** A moment in the reader's time zone, which the server does not know. */
export function ClockTime({ at }: { at: number | string }): ReactNode {
  const inBrowser = useSyncExternalStore(
    never,
    () => true,
    () => false,
  );
  const date = new Date(at);
  if (Number.isNaN(date.getTime())) return null;
  const iso = date.toISOString();
  const today = date.toDateString() === new Date().toDateString();
  const local = date.toLocaleString(undefined, {
    timeStyle: 'medium',
    dateStyle: today ? undefined : 'short',
  });
  return <time dateTime={iso}>{inBrowser ? local : `${iso.slice(11, 19)} UTC`}</time>;
}
