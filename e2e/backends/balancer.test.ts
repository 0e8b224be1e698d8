import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { globSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, request, type Server } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { answers, freePort, repoRoot, spawnChild, type Child } from '@spanlab/stack';
import { findProgram } from '@spanlab/stack/backends';
import dns from 'dns-packet';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { WebSocketServer } from 'ws';

// Real nginx with the mounted files. A name server on loopback answers as Docker's does: one address a replica.
// On macOS, first add 127.0.0.2 and 127.0.0.3 with `sudo ifconfig lo0 alias`.
const dir = mkdtempSync(join(tmpdir(), 'spanlab-nginx-'));
const ports: Record<string, number> = {};
const addresses: Record<string, string[]> = {
  gateway: [],
  orders: [],
  leaderboard: [],
  'victoria-logs': ['127.0.0.2'],
};
const replicas: Server[] = [];
let nginx: Child;
let logs: Child;

const nameServer = createSocket('udp4').on('message', (message, from) => {
  const { id, questions } = dns.decode(message);
  const { name } = questions![0]!;
  const records = addresses[name]!.map((data) => ({ type: 'A' as const, name, data }));
  nameServer.send(dns.encode({ type: 'response', id, questions, answers: records }), from.port, from.address);
});

async function addReplica(service: string, address: string) {
  const server = createServer((_request, response) => response.end(`${service} at ${address}`));
  new WebSocketServer({ server }).on('connection', (socket) => socket.send(service));
  await once(server.listen(ports[service], address), 'listening');
  addresses[service]!.push(address);
  replicas.push(server);
  return server;
}

const url = (service: string) => `http://127.0.0.1:${ports[service]}`;

async function whoAnswers(service: string) {
  const seen = new Set<string>();
  for (let sent = 0; sent < 24; sent++)
    seen.add(await (await fetch(url(service), { method: 'POST', body: '{}' })).text());
  return [...seen].sort();
}

beforeAll(async () => {
  await once(nameServer.bind(0, '127.0.0.1'), 'listening');
  let site = globSync(join(repoRoot, 'infra/nginx/*.conf'))
    .map((file) => readFileSync(file, 'utf8'))
    .join('\n')
    .replace('127.0.0.11', `127.0.0.1:${nameServer.address().port}`);
  const services = Object.keys(addresses);
  for (const service of services) ports[service] = await freePort();
  site = site
    .replace(/\b300([123])\b/g, (_all, digit) => `${ports[services[digit - 1]!]}`)
    .replaceAll('9428', `${ports['victoria-logs']}`)
    .replaceAll('listen ', 'listen 127.0.0.1:');
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${dir}/${kind};`,
  );
  writeFileSync(
    join(dir, 'nginx.conf'),
    `daemon off; pid ${dir}/pid; events {} http { ${temporary.join(' ')}\n${site} }`,
  );
  nginx = spawnChild({
    name: 'nginx',
    command: await findProgram('nginx'),
    args: ['-e', 'stderr', '-c', join(dir, 'nginx.conf')],
  });
  await nginx.ready(() => answers(`${url('gateway')}/health/balancer`));
});

afterAll(async () => {
  await nginx?.stop();
  await logs?.stop();
  for (const server of [...replicas, nameServer]) server.close();
  rmSync(dir, { recursive: true, force: true });
});

test('a service with no replica is a 503 problem', async () => {
  const response = await fetch(url('leaderboard'));
  expect(response.headers.get('content-type')).toBe('application/problem+json');
  expect(await response.json()).toMatchObject({
    status: response.status,
    detail: expect.stringContaining('leaderboard'),
  });
  expect(response.status).toBe(503);
});

test('a new replica gets requests with no reload, and a dead one costs none', async () => {
  const first = await addReplica('orders', '127.0.0.2');
  expect(await whoAnswers('orders')).toEqual(['orders at 127.0.0.2']);
  await addReplica('orders', '127.0.0.3');
  await expect.poll(() => whoAnswers('orders')).toEqual(['orders at 127.0.0.2', 'orders at 127.0.0.3']);
  await once(first.close(), 'close');
  expect(await whoAnswers('orders')).toEqual(['orders at 127.0.0.3']);
});

test('a WebSocket passes through', async () => {
  await addReplica('gateway', '127.0.0.2');
  const socket = new WebSocket(`${url('gateway')}/live`);
  const [{ data }] = await once(socket, 'message');
  socket.close();
  expect(data).toBe('gateway');
});

describe("the logs' published port", () => {
  const inside = () => `http://127.0.0.2:${ports['victoria-logs']}`;
  const line = (text: string) => `${JSON.stringify({ _msg: text })}\n`;

  /** Not with fetch, which would tidy the path first. */
  async function statusOf(method: string, path: string, body = ''): Promise<number> {
    const headers = { 'content-type': 'application/stream+json' };
    const [response] = await once(
      request(url('victoria-logs'), { method, path, headers }).end(body),
      'response',
    );
    return response.resume().statusCode;
  }

  async function messages() {
    await fetch(`${inside()}/internal/force_flush`);
    const body = new URLSearchParams({ query: '* | fields _msg' });
    return (await fetch(`${url('victoria-logs')}/select/logsql/query`, { method: 'POST', body })).text();
  }

  beforeAll(async () => {
    logs = spawnChild({
      name: 'victoria-logs',
      command: await findProgram('victoria-logs'),
      args: [`-storageDataPath=${dir}/logs`, `-httpListenAddr=${new URL(inside()).host}`],
    });
    await logs.ready(() => answers(`${inside()}/health`));
    await fetch(`${inside()}/insert/jsonline`, { method: 'POST', body: line('true') });
  });

  test('serves queries, and the page with its files and the routes that it calls', async () => {
    await expect.poll(messages).toBe(line('true'));
    const page = await fetch(url('victoria-logs'));
    const script = /src="([^"]+\.js)"/.exec(await page.text())![1]!;
    const reads = [
      'buildinfo',
      'tenant_ids',
      'logsql/hits?query=*&step=1h',
      'logsql/field_names?query=_msg%3A%22a%20b%22',
    ];
    for (const path of [new URL(script, page.url).pathname, ...reads.map((read) => `/select/${read}`)])
      expect(await statusOf('GET', path), path).toBe(200);
  });

  test('refuses inserts and admin calls, however the path is spelled', async () => {
    const paths = [
      ...[
        '/insert/jsonline',
        '/insert/opentelemetry/v1/logs',
        '/insert/loki/api/v1/push',
        '/internal/insert',
      ],
      ...['/internal/force_merge', '/internal/partition/detach', '/delete/run_task', '/select/vmalert/'],
      ...['/flags', '/metrics', '/debug/pprof/', '//insert/jsonline', '/select/vmui/%0a'],
      ...['/select/vmui/../../insert/jsonline', '/select/vmui/%2e%2e%2f%2e%2e%2finsert/jsonline'],
    ];
    for (const path of paths) expect(await statusOf('POST', path, line('forged')), path).toBe(403);
    expect(await statusOf('DELETE', '/select/logsql/query')).toBe(403);
    // VictoriaLogs would see an insert, if it got this path as it was sent.
    expect(await statusOf('GET', '/insert/jsonline/../../select/buildinfo')).toBe(200);
    expect(await messages()).toBe(line('true'));
  });
});
