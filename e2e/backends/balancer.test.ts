import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { answers, freePort, repoRoot, spawnChild, type Child } from '@spanlab/stack';
import { findProgram } from '@spanlab/stack/backends';
import dns from 'dns-packet';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WebSocketServer } from 'ws';

// Real nginx with the mounted file. A name server on loopback answers as Docker's does: one address a replica.
const dir = mkdtempSync(join(tmpdir(), 'spanlab-nginx-'));
const ports: Record<string, number> = {};
const addresses: Record<string, string[]> = { gateway: [], orders: [], leaderboard: [] };
const replicas: Server[] = [];
let nginx: Child;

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
  let site = readFileSync(join(repoRoot, 'infra/nginx/default.conf'), 'utf8').replace(
    '127.0.0.11',
    `127.0.0.1:${nameServer.address().port}`,
  );
  const services = Object.keys(addresses);
  for (const service of services) ports[service] = await freePort();
  site = site
    .replace(/\b300([123])\b/g, (_all, digit) => `${ports[services[digit - 1]!]}`)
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
