import { hash, timingSafeEqual } from 'node:crypto';
import { z } from 'zod';
import { Refusal } from '../refusal.js';

/** The key that starting and ending an incident takes: the lab key on a shared stack, unless the presenter waives it. */
export function presenterKey(environment: NodeJS.ProcessEnv, labKey: string): string | undefined {
  const who = z.enum(['', 'anyone', 'presenter']).safeParse(environment.INCIDENTS ?? '');
  if (!who.success)
    throw new Error('The lab server cannot start. INCIDENTS must be "anyone" or "presenter".');
  const isShared = !/^(127\.|\[?::1]?$|localhost$)/.test(environment.SPANLAB_BIND || 'localhost');
  return who.data === 'presenter' || (isShared && who.data !== 'anyone') ? labKey : undefined;
}

export function requireKey(wanted: string | undefined, given = ''): void {
  if (
    wanted === undefined ||
    timingSafeEqual(hash('sha256', wanted, 'buffer'), hash('sha256', given, 'buffer'))
  )
    return;
  throw new Refusal(403, 'On this stack the presenter starts and ends incidents, with the lab key.');
}
