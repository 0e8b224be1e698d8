import { randomBytes } from 'node:crypto';
import { globSync, readFileSync } from 'node:fs';
import { dirname, join, matchesGlob } from 'node:path';
import { repoRoot } from '@spanlab/stack';
import { expect, inject, test } from 'vitest';
import { clientOf, newPlayer } from './client.js';
import { madeUpSpans } from './made-up-spans.js';
import { startSharedWeb } from './shared-web.js';

// What an attendee reaches of our own servers. e2e/backends has the logs' port, Jaeger's and the list of ports.
const stack = inject('stack');
const [gateway, web, inspector] = [stack.urls.gateway, stack.urls.web, stack.urls.inspector].map((url) =>
  clientOf(url),
);

/** The routes in the first column of one section's table, such as `GET /users/:id`. */
function documentedUnder(heading: string): string[] {
  const page = readFileSync(join(repoRoot, 'docs/sharing.md'), 'utf8');
  const rows = page
    .split(/^#+ /m)
    .find((section) => section.startsWith(heading))!
    .match(/^\|[^|]+/gm)!;
  return [...rows.join().matchAll(/`([A-Z]+ \/[^`]*)`/g)].map(([, route]) => route!);
}

test("docs/sharing.md lists each of the gateway's routes and each of web's", async () => {
  const { paths } = (await gateway!('GET', '/api-docs-json')).body;
  const ofGateway = Object.entries<object>(paths).flatMap(([path, operations]) =>
    Object.keys(operations).map((method) => `${method.toUpperCase()} ${path.replace(/\{(\w+)\}/g, ':$1')}`),
  );
  const cwd = join(repoRoot, 'apps/web/src/app');
  const ofWeb = globSync('**/route.ts', { cwd }).flatMap((file) => {
    const methods = readFileSync(join(cwd, file), 'utf8').match(
      /(?<=(const|function|as) )(GET|POST|PUT|PATCH|DELETE)\b/g,
    )!;
    return methods.map((method) => `${method} /${dirname(file).replace(/\[(\w+)\]/g, ':$1')}`);
  });
  for (const [heading, routes] of [
    ['The gateway', ofGateway],
    ['Web', ofWeb],
  ] as const) {
    const listed = documentedUnder(heading);
    expect(routes.length).toBeGreaterThan(15);
    expect(routes.filter((route) => !listed.some((pattern) => matchesGlob(route, pattern)))).toEqual([]);
  }
});

test("no route leads to the collector, the partners' drill or the operators' routes", async () => {
  const { traceId, body } = madeUpSpans();
  const drill = { mode: 'fail', seconds: 1 };
  const wishes = [
    ...['/v1/traces', '/v1/logs', '/v1/metrics', '/api/1/envelope/', '/api/alerts'].map(
      (path) => [path, body] as const,
    ),
    ...['alerts', 'traces', 'logs', 'errors'].map((view) => [`/api/workshop/${view}`, body] as const),
    ...['/drill', '/dead-letters/redrive', '/credentials'].map((path) => [path, drill] as const),
    ['/api/workshop/labs/..%2F..%2Fdrill%3F/runs', {}] as const,
  ];
  for (const call of [gateway!, web!]) {
    for (const [path, sent] of wishes)
      expect([400, 404, 405], path).toContain((await call('POST', path, sent)).status);
  }
  expect((await inspector!('GET', `/api/traces/${traceId}`)).status).toBe(404);
  expect((await gateway!('GET', '/quotes')).status).toBe(200);
});

test("a shared web takes a browser's spans only when the presenter allows it", async () => {
  const [closed, open] = await Promise.all([
    startSharedWeb(stack),
    startSharedWeb(stack, { BROWSER_SPANS: 'anyone' }),
  ]);
  const [refused, taken] = [madeUpSpans(), madeUpSpans()];
  expect((await clientOf(closed)('POST', '/api/telemetry', refused.body)).body).toMatchObject({
    status: 403,
    detail: expect.stringContaining('BROWSER_SPANS=anyone'),
  });
  expect((await clientOf(open)('POST', '/api/telemetry', taken.body)).status).toBe(200);
  const traceOf = ({ traceId }: typeof taken) => inspector!('GET', `/api/traces/${traceId}`);
  await expect.poll(async () => (await traceOf(taken)).body.summary?.services).toEqual(['web-browser']);
  expect((await traceOf(refused)).status).toBe(404);
});

test('a run goes on to its end, whatever is sent to its address', async () => {
  const { runId } = (await web!('POST', '/api/workshop/labs/waterfall/runs', {})).body;
  const path = `/api/workshop/runs/${runId}`;
  for (const method of ['DELETE', 'POST', 'PUT', 'PATCH'])
    expect((await web!(method, path, {})).status).toBe(405);
  expect((await web!('POST', '/api/workshop/labs/waterfall/runs', { cancel: runId })).status).toBe(400);
  await expect.poll(async () => (await web!('GET', path)).body.state, { interval: 250 }).toBe('done');
});

test("a stranger's guesses do not keep a run's player from signing in", async () => {
  const credentials = { username: (await newPlayer(stack)).username, password: 'a guess' };
  await Promise.all(Array.from({ length: 10 }, () => gateway!('POST', '/sessions', credentials)));
  expect((await gateway!('POST', '/sessions', credentials)).status).toBe(429);
  expect((await gateway!('POST', '/sessions', credentials, { 'x-lab-key': stack.labKey })).status).toBe(201);
});

test('every lab is a valid `lab`, and any other id is a 400, on web as on the gateway', async () => {
  const { labs } = (await clientOf(stack.urls.workshop)('GET', '/labs')).body;
  expect(labs.length).toBeGreaterThan(10);
  for (const { id } of labs) expect((await web!('GET', `/api/leaderboard?lab=${id}`)).status, id).toBe(200);
  for (const answer of [
    await gateway!('GET', '/products?variant=broken&lab=no-such-lab'),
    await web!('GET', '/shop?lab=no-such-lab'),
    await web!('POST', '/api/users/edge?lab=no-such-lab', {}),
  ])
    expect(answer.body).toMatchObject({ status: 400, errors: [{ field: 'lab' }] });
});

test('a made-up lab in baggage never becomes a label', async () => {
  const baggage = `spanlab.variant=fixed,spanlab.lab=made-up-${randomBytes(4).toString('hex')}`;
  const { traceId } = await gateway!('GET', '/products', undefined, { baggage });
  const label = async () =>
    (await inspector!('GET', `/api/traces/${traceId}`)).body.spans?.find(
      ({ service, kind }: any) => service === 'gateway' && kind === 'server',
    )?.attributes['spanlab.lab'];
  await expect.poll(label).toBe('other');
});
