import * as Sentry from '@sentry/nextjs';
import { withBaggage, withSpan } from '@spanlab/telemetry';
import { after } from 'next/server';

export async function work(request) {
  const query = request.nextUrl.searchParams;
  const who = query.get('who');
  Sentry.setTag('who', who);
  await withSpan('work', { attributes: { contact: 'ada@example.com' } }, () =>
    withBaggage({ who }, async () =>
      (await fetch(`${process.env.UPSTREAM_URL}/${query.get('call')}`)).text(),
    ),
  );
  if (query.has('fail')) throw new Error(`Failed for ${who}`);
  if (query.has('after'))
    after(() => withSpan('afterwards', () => fetch(`${process.env.UPSTREAM_URL}/after`)));
  return Response.json({ who });
}
