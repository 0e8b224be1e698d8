import * as Sentry from '@sentry/nextjs';
import { after, type NextRequest } from 'next/server';
import { signUp } from '../sign-up';

export const runtime = 'edge';

/** On edge, Sentry opens no scope for a request unless it owns tracing, and sends only when it is flushed. */
export function POST(request: NextRequest): Promise<Response> {
  after(() => Sentry.flush(2000));
  return Sentry.withIsolationScope(() => signUp(request));
}
