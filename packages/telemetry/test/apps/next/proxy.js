import { labelRequest } from '@spanlab/telemetry';

export const config = { matcher: '/items/:id' };

export async function proxy(request) {
  labelRequest({ plan: 'pro' });
  if (request.nextUrl.searchParams.has('break-proxy')) throw new Error('The proxy broke');
  await (await fetch(`${process.env.UPSTREAM_URL}/from-proxy`)).text();
}
