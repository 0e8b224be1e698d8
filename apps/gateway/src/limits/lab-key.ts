import { hash, timingSafeEqual } from 'node:crypto';
import type { Request } from 'express';
import { settings } from '../settings.js';

const digest = (text: string): Buffer => hash('sha256', text, 'buffer');
const expected = settings.LAB_KEY === undefined ? undefined : digest(settings.LAB_KEY);

/** Lab runs and benchmarks send this key, so that no rate limit touches their figures. */
export function hasLabKey(request: Request): boolean {
  const given = request.get('x-lab-key');
  return expected !== undefined && given !== undefined && timingSafeEqual(digest(given), expected);
}
