import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import type { Destination } from '../../settings/destinations.js';
import { proxyFor } from './proxy.js';

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (/proxy/i.test(name)) vi.stubEnv(name, undefined);
});
afterEach(() => void vi.unstubAllEnvs());

function chosen(url: string, env: Record<string, string>, kind: Destination['kind'] = 'http/json') {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  return proxyFor({ signal: 'traces', kind, url })?.host;
}

test.each([
  'localhost',
  'LOCALHOST.',
  'otel.localhost',
  '127.0.0.1',
  '127.8.9.10',
  '[::1]',
  '[::ffff:127.0.0.1]',
  '0.0.0.0',
])('%s is never left to a proxy', (host) =>
  expect(chosen(`http://${host}:4318`, { HTTP_PROXY: 'http://proxy.test' })).toBeUndefined(),
);

test.each([
  ['otel.shop.test', '*', false],
  ['otel.shop.test', 'a.test, SHOP.test', false],
  ['otel.shop.test', '.shop.test', false],
  ['otel.shop.test', '*.shop.test:4318', false],
  ['otel.shop.test', 'shop.test:9999', true],
  ['otel.shop.test', 'hop.test,', true],
  ['localhost.shop.test', '', true],
  ['192.0.2.7', '192.0.2.0/24', false],
  ['192.0.2.7', '192.0.2.1-192.0.2.9', false],
  ['192.0.2.7', '2.7 192.0.2.8 my-host', true],
  ['[2001:db8::1]', '[2001:db8::1]:4318', false],
])('%s with NO_PROXY=%s goes through the proxy: %s', (host, NO_PROXY, expected) => {
  expect(chosen(`http://${host}:4318`, { HTTP_PROXY: 'proxy.test:3128', NO_PROXY }) !== undefined).toBe(
    expected,
  );
});

test('each scheme has its own variable, and gRPC its own order', () => {
  const env = {
    HTTP_PROXY: 'http://upper',
    http_proxy: 'http://lower',
    HTTPS_PROXY: 'http://tls',
    grpc_proxy: 'http://rpc',
  };
  const hosts = [
    chosen('http://a.test', env),
    chosen('https://a.test', env),
    chosen('https://a.test', env, 'grpc'),
  ];
  expect(hosts).toEqual(['lower', 'tls', 'rpc']);
});
