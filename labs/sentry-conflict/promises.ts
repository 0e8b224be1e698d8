import {
  ask,
  holds,
  type Intercept,
  newTrace,
  PATIENT_EXPORT,
  type PromiseContext,
  same,
  send,
  startRelay,
  type Verdict,
} from '@spanlab/labs/kit';
import { collectArrivals } from './arrivals.js';

const PATHS = { node: '/api/users', edge: '/api/users/edge' };

/** A gateway that is down for some usernames, refuses the others, and lists products in a shape that no page expects. */
const gateway: Intercept = ({ path, body }) => {
  if (path === '/products') return { status: 200, body: {} };
  return path === '/users'
    ? { status: body.includes('down') ? 503 : 409, body: { detail: 'No.' } }
    : undefined;
};

export async function* promises(context: PromiseContext): AsyncIterable<Verdict> {
  const inspector = await context.startInspector();
  const relay = await startRelay(context, context.stack.urls.gateway);
  const env = { ...PATIENT_EXPORT, GATEWAY_URL: relay.url };
  const web = await context.launch({ app: 'web', inspector, standIn: context.sideFile, env });

  const page = newTrace();
  await relay.during(gateway, async () => {
    for (const [runtime, path] of Object.entries(PATHS)) {
      for (const how of ['down', 'taken']) await ask(context, web, path, { username: `${how}-${runtime}` });
    }
    await send(context, web.url, { path: '/shop', headers: { traceparent: page.traceparent } });
  });
  const { errors } = await collectArrivals(web, inspector, context.signal);

  const reportsOf = (name: string): number => errors.filter(({ message }) => message.includes(name)).length;
  yield same(
    'A failed sign-up is reported once, and a refused one never',
    { failedOnNode: 1, failedOnEdge: 1, refused: 0 },
    {
      failedOnNode: reportsOf('down-node'),
      failedOnEdge: reportsOf('down-edge'),
      refused: reportsOf('taken-'),
    },
  );
  const ofPage = errors.filter(({ traceId }) => traceId === page.traceId).length;
  yield holds(
    'An error that a page does not catch is reported, with its trace',
    ofPage > 0,
    'a report',
    'none',
  );
}
