import { createHmac, randomBytes } from 'node:crypto';
import { globSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { repoRoot } from '@spanlab/stack';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { buyAndAwaitDelivery } from '../../infra/smoke/marketplace.ts';
import { clientOf } from '../api/client.ts';
import { open, test as browserTest } from '../browser/browser.ts';
import { composeOnLoopback } from './containers.ts';
import { setWritable } from './mounts.ts';
import { replayDockerfile, type Image } from './replay.ts';
import { bytesOf, sizeOf, type Usage } from './usage.ts';

// Outside the checkout, so that Node finds no node_modules above an image.
const root = mkdtempSync(join(tmpdir(), 'spanlab-images-'));
let images: Map<string, Image>;
let compose: Awaited<ReturnType<typeof composeOnLoopback>>;

beforeAll(async () => {
  images = await replayDockerfile(root);
  compose = await composeOnLoopback(root, images, {
    SEED_PLAYERS: '40',
    SEED_ITEMS: '400',
    TRAFFIC_PER_MINUTE: '30',
  });
  await Promise.all(compose.built.map(compose.up));
}, 1_800_000);

afterAll(async () => {
  await compose?.down();
  setWritable(root, true);
  rmSync(root, { recursive: true, force: true });
}, 600_000);

const get = (service: string, path: string) => fetch(compose.url(service) + path);
const json = async (service: string, path: string): Promise<any> => (await get(service, path)).json();

const megabytes = (bytes: number) => Math.round(bytes / 1e6);

test.for([
  { name: 'web', mostMegabytes: 100, tools: [] },
  { name: 'services', mostMegabytes: 250, tools: [] },
  { name: 'workshop', mostMegabytes: 700, tools: ['@typescript/native', 'esbuild'] },
])(
  'the $name image is not root, has at most $mostMegabytes MB in /app, and of build tools $tools',
  async ({ name, mostMegabytes, tools }, { annotate }) => {
    const { user, dir } = images.get(name)!;
    expect(user).toBe('node');
    const known = ['@typescript/native', 'esbuild', 'eslint', 'prisma', 'turbo', 'typescript', 'vitest'];
    const installed = (tool: string) => globSync(`{.,*/*}/node_modules/${tool}/package.json`, { cwd: dir });
    expect(known.filter((tool) => installed(tool).length > 0)).toEqual(tools);
    const { bytes, onDisk } = sizeOf(dir);
    await annotate(`/app has ${megabytes(bytes)} MB of files, and takes ${megabytes(onDisk)} MB on disk`);
    expect(megabytes(Math.max(bytes, onDisk))).toBeLessThanOrEqual(mostMegabytes);
  },
);

test('the banner comes once the pages answer, and stays until it is stopped', async () => {
  const ready = (await compose.up('ready'))!;
  await expect.poll(ready.output).toContain('Spanlab is ready.');
  const links = [...ready.output().matchAll(/http:\/\/localhost:(300[01])(\S*)/g)];
  expect(links).toHaveLength(3);
  for (const [link, port, path] of links)
    expect((await get(port === '3000' ? 'web' : 'gateway', path!)).status, link).toBe(200);
  expect(ready.pid).toBeDefined();
  expect(await ready.stop()).toEqual({ code: 0, signal: null });
});

test("Swagger's page has its script", async () => {
  expect((await get('gateway', '/api-docs/swagger-ui-bundle.js')).status).toBe(200);
});

test.each([
  ['web', []],
  ['gateway', []],
  ['workshop', ['./.spanlab', '/tmp']],
])('the user of %s can write to %j alone', async (name, writable) => {
  const probe = `
    const fs = require('node:fs');
    const mayWrite = (path) => { try { fs.accessSync(path, fs.constants.W_OK); return true; } catch { return false; } };
    const walk = (path) => mayWrite(path) ? [path]
      : fs.lstatSync(path).isDirectory() ? fs.readdirSync(path).flatMap((name) => walk(path + '/' + name)) : [];
    console.log(JSON.stringify([...walk('.'), ...(mayWrite(os.tmpdir()) ? ['/tmp'] : [])]));`;
  expect(JSON.parse(await compose.exec(name, ['node', '-e', probe]))).toEqual(writable);
});

test('the keys are made at the first start, kept at the next, and are the ones that the gateway uses', async () => {
  const read = (file: string) => compose.exec('workshop', ['sh', '-c', 'cat "$0"', `/app/.secrets/${file}`]);
  const keys = async () => [(await read('lab.key')).trim(), (await read('session.key')).trim()];
  const [labKey = '', secret = ''] = await keys();
  expect(`${labKey} ${secret}`).toMatch(/^([0-9a-f]{64}) (?!\1)[0-9a-f]{64}$/);
  await compose.exec('secrets', compose.services.secrets!.command!);
  expect(await keys()).toEqual([labKey, secret]);

  const gateway = clientOf(compose.url('gateway'));
  const { token } = (await gateway('POST', '/sessions', { username: 'amber-badger' })).body;
  const signed = token.slice(0, token.lastIndexOf('.'));
  expect(token).toBe(`${signed}.${createHmac('sha256', secret).update(signed).digest('base64url')}`);

  const guess = async (key: string) =>
    (await gateway('POST', '/sessions', { username: 'nobody', password: 'guess' }, { 'x-lab-key': key }))
      .status;
  await Promise.all(Array.from({ length: 10 }, () => guess('')));
  expect([await guess('spanlab-local-lab-key'), await guess(labKey)]).toEqual([429, 401]);
});

test('the Dockerfile names the Node and the turbo that the checkout uses', () => {
  const dockerfile = readFileSync(join(repoRoot, 'infra/Dockerfile'), 'utf8');
  const { packages } = JSON.parse(readFileSync(join(repoRoot, 'package-lock.json'), 'utf8'));
  expect(dockerfile).toContain(`FROM node:${packages['node_modules/node'].version}-`);
  expect(dockerfile).toContain(`turbo@${packages['node_modules/turbo'].version} `);
});

test('empty databases are migrated and seeded, and a purchase is delivered in one trace', async () => {
  const traceId = await buyAndAwaitDelivery(compose.url('gateway'));
  await expect
    .poll(async () => (await json('inspector', `/api/traces/${traceId}`)).summary?.services.toSorted())
    .toEqual(['gateway', 'leaderboard', 'orders', 'partners']);
});

test('web renders players, serves its static files and sends spans', async () => {
  const { players } = await json('gateway', '/world/leaderboard?limit=1');
  const page = await (await get('web', '/leaderboard')).text();
  expect(page).toContain(players[0].username);
  expect((await get('web', /\/_next\/static\/[^"]+\.js/.exec(page)![0])).status).toBe(200);
  await expect.poll(async () => (await json('inspector', '/api/traces?service=web')).traces).not.toEqual([]);
});

describe('the lab server', () => {
  const peak: Usage = { memory: 0, tasks: 0, tmp: 0 };

  async function finish(path: string) {
    const started = await fetch(compose.url('workshop') + path, { method: 'POST' });
    expect(started.status).toBe(202);
    return resultOf(await started.json());
  }

  async function resultOf({ runId }: any) {
    async function state() {
      const usage = await compose.usage('workshop');
      for (const key of ['memory', 'tasks', 'tmp'] as const) peak[key] = Math.max(peak[key], usage[key]);
      return (await json('workshop', `/runs/${runId}`)).state;
    }
    await expect.poll(state, { timeout: 280_000, interval: 500 }).toMatch(/done|failed/);
    const run = await json('workshop', `/runs/${runId}`);
    expect(run).toMatchObject({ state: 'done' });
    return run.result;
  }

  const attempt = (id: string, name: string) =>
    readFileSync(join(repoRoot, 'labs', id, 'attempts', name), 'utf8');

  /** Saves `text` in the mounted folder, as the attendee's editor would, and has it graded. */
  function check(id: string, text: string) {
    const file = join(images.get('workshop')!.dir, 'labs', id, 'broken.ts');
    setWritable(file, true);
    writeFileSync(file, text);
    setWritable(file, false);
    return finish(`/labs/${id}/checks`);
  }

  test("has every lab's two files, and the types that they need", async () => {
    const { labs } = await json('workshop', '/labs');
    const folders = globSync('labs/*/lab.ts', { cwd: repoRoot }).map((file) => basename(dirname(file)));
    expect(labs.map(({ id }: any) => id).sort()).toEqual(folders.sort());
    for (const { id } of labs) {
      const { sources, compileError } = await json('workshop', `/labs/${id}`);
      expect(compileError, id).toBeUndefined();
      expect(sources.broken.text, id).toContain('\n');
      expect(sources.fixed.text, id).toContain('\n');
    }
  }, 300_000);

  test('runs a lab that needs a second copy of a service', async () => {
    expect(await finish('/labs/late-init/runs')).toMatchObject({ holds: true });
  }, 300_000);

  test('runs the lab on alerts with the promtool of its image', async () => {
    expect(await finish('/labs/first-alert/runs')).toMatchObject({ holds: true });
  }, 300_000);

  // One run proves both that the image has all that the lab needs, and that the page draws its evidence.
  browserTest.extend({ web: 'http://127.0.0.1' }).for([
    { id: 'first-span', shows: /\/export[^]*find items/ },
    { id: 'first-metric', shows: /What the metrics show for 70 checkouts[^]*status_code=422/ },
    { id: 'useful-logs', shows: /No line was exported/ },
    { id: 'blocked-event-loop', shows: /nodejs\.eventloop\.delay\.max[^]*POST \/credentials/ },
    { id: 'memory-leak', shows: /Heap gained since the start[^]*2,000 requests/ },
    { id: 'missing-index', shows: /query plans[^]*COLLSCAN[^]*200,000/ },
    { id: 'retry-storm', shows: /Partner calls for each request, around an outage[^]*During it/ },
  ])(
    'runs $id from its page, which shows the evidence',
    { timeout: 300_000 },
    async ({ id, shows }, { page }) => {
      await open(page, `${compose.url('web')}/labs/${id}`);
      const [started] = await Promise.all([
        page.waitForResponse(`**/labs/${id}/runs`),
        page.getByRole('button', { name: 'Run the lab' }).click(),
      ]);
      expect(await resultOf(await started.json())).toMatchObject({ holds: true });
      expect(await page.getByRole('group', { name: 'Broken: evidence' }).innerText()).toMatch(shows);
    },
  );

  test('fails an edit with a type error, and one that keeps the bug, then passes a fix', async () => {
    const broken = readFileSync(join(repoRoot, 'labs/waterfall/broken.ts'), 'utf8');
    // Only the types of a library, which the services' image lacks, can tell that this is wrong.
    const mistyped = `import { of } from 'rxjs';\nexport const one: number = of(1);\n${broken}`;
    expect(await check('waterfall', mistyped)).toMatchObject({
      passes: false,
      problem: expect.stringMatching(/^labs\/waterfall\/broken\.ts\(2,.*Observable<number>/),
    });

    const unfixed = await check('waterfall', `${broken}// An edit that changes nothing.\n`);
    expect(unfixed).toMatchObject({ passes: false, edited: expect.anything() });
    expect(unfixed.problem).toBeUndefined();

    const fixed = await check('waterfall', attempt('waterfall', 'right.start-then-await.ts'));
    expect(fixed, JSON.stringify(fixed.verdicts) + fixed.problem).toMatchObject({ passes: true });
    expect((await json('workshop', '/labs/waterfall')).grade).toMatchObject({ passes: true });
  }, 600_000);

  test('passes a fix that runs in a second copy of web', async () => {
    const fixed = await check('slow-ttfb', attempt('slow-ttfb', 'right.no-cache.ts'));
    expect(fixed, JSON.stringify(fixed.verdicts) + fixed.problem).toMatchObject({ passes: true });
  }, 300_000);

  test("needed under half of each of its container's limits for those", async ({ annotate }) => {
    const { mem_limit, pids_limit, tmpfs } = compose.services.workshop!;
    await annotate(
      `At most ${megabytes(peak.memory)} MB, ${peak.tasks} threads and ${megabytes(peak.tmp)} MB in /tmp`,
    );
    expect(peak.memory).toBeGreaterThan(0);
    // Two labs may run at once.
    expect(peak.memory).toBeLessThan(bytesOf(mem_limit!) / 2);
    expect(peak.tasks).toBeLessThan(pids_limit! / 2);
    expect(peak.tmp).toBeLessThan(bytesOf(/size=(\w+)/.exec(tmpfs![0]!)![1]!) / 2);
  });
});

test("an incident runs in under half of the lab server's limits", async ({ annotate }) => {
  const post = (path: string, body: object) =>
    fetch(compose.url('workshop') + path, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
  expect((await post('/incident', { fault: 'lost-context' })).status).toBe(202);
  await expect
    .poll(async () => (await json('workshop', '/incident')).incident.state, { timeout: 180_000 })
    .not.toBe('starting');
  const deliveries = async () =>
    (await json('workshop', '/incident/telemetry/api/traces?text=deliver+order')).traces;
  await expect.poll(deliveries).toContainEqual(expect.objectContaining({ name: 'deliver order' }));
  const { memory, tasks } = await compose.usage('workshop');
  await post('/incident/end', {});
  await annotate(`${megabytes(memory)} MB and ${tasks} threads`);
  const { mem_limit, pids_limit } = compose.services.workshop!;
  expect(memory).toBeLessThan(bytesOf(mem_limit!) / 2);
  expect(tasks).toBeLessThan(pids_limit! / 2);
}, 300_000);

test('the preloads put the broken sides into a service and into web', async () => {
  async function partnerCalls(service: string, path: string, count: number) {
    const traceId = randomBytes(16).toString('hex');
    const headers = { traceparent: `00-${traceId}-${'1'.repeat(16)}-01` };
    await (await fetch(compose.url(service) + path, { headers })).text();
    const calls = async () =>
      ((await json('inspector', `/api/traces/${traceId}`)).spans ?? []).filter(
        (span: any) => span.service === 'partners' && span.kind === 'server',
      );
    await expect.poll(calls).toHaveLength(count);
    return calls();
  }
  // The broken page checks its image twice.
  await partnerCalls('web', '/items/3?variant=broken&lab=slow-ttfb', 4);

  const quotes = await partnerCalls('gateway', '/quotes?variant=broken&lab=waterfall', 9);
  const starts = (route: string) =>
    quotes.filter(({ name }: any) => name.includes(route)).map(({ startMs }: any) => startMs);
  expect(Math.min(...starts('/fees')) - Math.max(...starts('/prices'))).toBeGreaterThan(95);
});

test('each service of ours is still running', async ({ annotate }) => {
  const names = ['web', 'gateway', 'orders', 'leaderboard', 'partners', 'inspector', 'workshop'];
  const memory = await Promise.all(names.map(async (name) => megabytes((await compose.usage(name)).memory)));
  await annotate(`Resident MB: ${names.map((name, at) => `${name} ${memory[at]}`).join(', ')}`);
  expect(names.filter((_, at) => memory[at] === 0)).toEqual([]);
});

test('the traffic generator plays journeys, and none fails', async () => {
  const traffic = (await compose.up('traffic'))!;
  await expect
    .poll(async () => (await json('inspector', '/api/traces?route=/products/:id')).traces.length)
    .toBeGreaterThan(2);
  expect(await traffic.stop()).toEqual({ code: 0, signal: null });
  expect(traffic.output().trim().split('\n')).toEqual([
    'traffic: 30 journeys a minute for 480 minutes',
    expect.stringMatching(/^traffic: \d+ journeys, \d+ requests/),
  ]);
});
