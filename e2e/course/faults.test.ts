import { diagnose } from '@spanlab/doctor';
import { loadCatalogue } from '@spanlab/labs';
import { expect, test } from 'vitest';
import { ownLabServer } from './lab-server.ts';

const faults = (await loadCatalogue()).filter(({ incident }) => incident);

type Read = (path: string) => Promise<any>;

const details = async (read: Read, query: string, most = 3): Promise<any[]> =>
  Promise.all(
    (await read(`traces?limit=${most}&${query}`)).traces.map(({ traceId }: any) => read(`traces/${traceId}`)),
  );
const finds = (rule: string, query: string) => async (read: Read) =>
  diagnose(
    { spans: (await details(read, query, 20)).flatMap(({ spans }) => spans) },
    { complete: true },
  ).some((finding) => finding.rule === rule);

/** What an attendee must be able to see of each fault. Written out, so that a fault that stops showing is noticed. */
const SHOWS: Record<string, (read: Read) => Promise<boolean>> = {
  'n-plus-one': finds('n-plus-one', 'route=/world/leaderboard'),
  waterfall: finds('serial-calls', 'route=/quotes'),
  'pool-exhaustion': finds('pool-wait', 'route=/orders'),
  'lost-context': async (read) =>
    (await read('traces?text=deliver+order')).traces.some(({ name }: any) => name === 'deliver order'),
  'swallowed-error': finds('unmarked-error', 'text=NegativePrice'),
  'blocked-event-loop': async (read) => JSON.stringify(await read('logs?level=warn')).includes('scryptSync'),
  async 'memory-leak'(read) {
    const { lines } = await read('metrics/history?name=v8js.memory.heap.used&service=leaderboard');
    const heaps: number[] = lines[0]?.values.filter(Boolean) ?? [];
    const limit = faults.find(({ id }) => id === 'memory-leak')!.incident!.heapMb! * 2 ** 20;
    // A heap also grows as it warms up. With a bounded cache, this one levels off at half of its limit.
    return heaps.length > 2 && Math.min(...heaps.slice(-2)) > 0.6 * limit;
  },
  async 'missing-index'(read) {
    const spans = (await details(read, 'text=deliver+order', 8)).flatMap((trace) => trace.spans);
    const least = (name: RegExp) =>
      Math.min(...spans.filter((span) => name.test(span.name)).map((span) => span.durationMs));
    return (
      spans.length > 0 &&
      least(/aggregate items/) < Infinity &&
      least(/aggregate items/) > 2 * least(/players$/)
    );
  },
  'retry-storm': async (read) =>
    (await details(read, 'error=true&route=/quotes')).some(
      ({ spans }) =>
        spans.filter(
          (span: any) => span.kind === 'server' && span.service === 'partners' && span.status === 'error',
        ).length === 9,
    ),
};

test('there are at least eight faults, first seen in each of the three signals', () => {
  expect(faults.map(({ id }) => id)).toEqual(Object.keys(SHOWS));
  expect(faults.length).toBeGreaterThanOrEqual(8);
  expect(new Set(faults.map(({ incident }) => incident!.firstSeenIn))).toEqual(
    new Set(['metrics', 'traces', 'logs']),
  );
  expect(new Set(faults.map(({ incident }) => incident!.cause)).size).toBe(faults.length);
});

test.for(faults)(
  '$id shows in its incident, and nothing there names it',
  { timeout: 400_000 },
  async (lab) => {
    const server = await ownLabServer();
    const { id } = await server.startIncident({ fault: lab.id });
    const read: Read = (path) => server.get(`/incident/telemetry/api/${path}`);
    await expect.poll(() => SHOWS[lab.id]!(read), { timeout: 240_000, interval: 1000 }).toBe(true);
    await expect.poll(async () => (await read('metrics/names')).metrics.length).toBeGreaterThan(0);

    // All that the pages can ask for: each list, each metric, and traces of every route and job.
    const { operations } = await read('requests');
    const ofEach = operations.map(({ route, name }: any) =>
      route ? `route=${route}` : `text=${encodeURIComponent(name)}`,
    );
    const traces = (
      await Promise.all(
        [...new Set<string>([...ofEach, 'error=true', 'text=stall'])].map((query) => details(read, query, 2)),
      )
    ).flat();
    const { metrics } = await read('metrics/names');
    const readable = await Promise.all([
      server.get('/incident'),
      server
        .post('/incident/answers', { id, answer: { service: 'partners', cause: lab.incident!.cause } })
        .then((it) => it.json()),
      ...[
        'traces',
        'services',
        'logs?limit=2000',
        'error-groups',
        'requests',
        'map',
        `traces/${traces[0].summary.traceId}/download`,
      ].map(read),
      ...metrics.map(({ name }: any) => read(`metrics/history?name=${name}`)),
    ]);
    const text = JSON.stringify([traces, metrics, readable]).replaceAll(
      import.meta.dirname.replace(/e2e.*/, ''),
      '',
    );
    expect(text.length).toBeGreaterThan(50_000);

    const telling = [...faults.flatMap((any) => [any.id, any.title]), lab.symptom, lab.lesson];
    expect(telling.filter((words) => text.includes(words))).toEqual([]);
    expect(
      text.match(
        /.{0,60}(broken|variant|drill|spanlab\.lab|spanlab-edit|dist\/compiled|(?<!packages)\/labs\/|-lab\b).{0,60}/i,
      )?.[0],
    ).toBeUndefined();
    expect(traces.flatMap(({ findings }) => findings)).toEqual([]);
    for (const path of ['findings', 'evidence', 'traces/../findings', 'traces/%2e%2e/findings'])
      expect(await read(path), path).toMatchObject({ status: 404 });

    const answer = { service: lab.app, cause: lab.incident!.cause };
    const verdict: any = await (await server.post('/incident/answers', { id, answer })).json();
    expect(verdict).toMatchObject({ isRight: true, solution: { lab: { id: lab.id } } });
    // Each step of the shortest way leads to something.
    for (const { path } of verdict.solution.way) {
      const { pathname, searchParams: query } = new URL(path, 'http://page');
      const metric = query.get('metric');
      const view = metric
        ? `metrics/history?name=${metric}`
        : `${pathname === '/metrics' ? 'requests' : pathname.slice(1)}?${query}`;
      const listed = async () => {
        const { lines, operations: routes, traces: found, logs } = await read(view);
        return (lines ?? routes ?? found ?? logs).length;
      };
      await expect.poll(listed, { message: path }).toBeGreaterThan(0);
    }

    if (!lab.incident!.heapMb) return;
    // It would take minutes to reach its limit. It is a child of this test's own lab server.
    const pid = async () =>
      (await details(read, `service=${lab.app}`, 1))[0].spans.find(({ service }: any) => service === lab.app)
        .resource['process.pid'];
    const before = await pid();
    process.kill(before, 'SIGKILL');
    await expect.poll(pid, { timeout: 120_000 }).not.toBe(before);
  },
);
