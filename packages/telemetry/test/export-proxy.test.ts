import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { createSecureServer } from 'node:http2';
import { connect } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, test, vi } from 'vitest';
import { App, temporaryFolder } from './support/app.js';
import { listen } from './support/collector.js';
import { startReceiver } from './support/receiver.js';

const WORK = `import { counter, logger, withSpan } from '@spanlab/telemetry';
  withSpan('checkout', () => { counter('orders').add(); logger.info('placed'); });`;
const PASSWORD = ['hush', 'hush'].join('-');

/** The one place where collector.test has an address: this proxy takes every name to loopback. */
async function startProxy(answer?: number | 'hang') {
  const seen: { target: string; user: string }[] = [];
  const note = ({ url, headers }: any) =>
    seen.push({ target: url, user: atob(headers['proxy-authorization']?.slice(6) ?? '') });
  const server = createServer((incoming, response) => {
    note(incoming);
    if (answer) return answer === 'hang' || response.writeHead(answer).end();
    const { port, pathname: path } = new URL(incoming.url!);
    const { method, headers } = incoming;
    incoming.pipe(request({ host: '127.0.0.1', port, path, method, headers }, (back) => back.pipe(response)));
  }).on('connect', (incoming, socket) => {
    note(incoming);
    socket.on('error', () => undefined);
    if (answer) return answer === 'hang' || socket.end(`HTTP/1.1 ${answer} No\r\n\r\n`);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    const onward = connect(Number(incoming.url!.split(':')[1]), '127.0.0.1').on('error', () => undefined);
    socket.pipe(onward).pipe(socket);
  });
  const origin = await listen(server);
  const url = origin.replace('//', `//ada:${PASSWORD}@`);
  const names = ['HTTP_PROXY', 'HTTPS_PROXY', 'http_proxy', 'https_proxy', 'grpc_proxy'];
  return {
    seen,
    origin,
    env: { NODE_USE_ENV_PROXY: '1', ...Object.fromEntries(names.map((name) => [name, url])) },
  };
}

test.concurrent.for(['', 'process.exit();'])(
  'a collector on loopback is reached past every proxy variable %s',
  async (ending) => {
    const [proxy, zipkin, grpc] = await Promise.all([
      startProxy(403),
      startReceiver('zipkin'),
      startReceiver('grpc'),
    ]);
    const app = await App.run({
      code: WORK + ending,
      env: {
        ...proxy.env,
        ...zipkin.env,
        OTEL_EXPORTER_OTLP_LOGS_PROTOCOL: 'grpc',
        OTEL_EXPORTER_OTLP_LOGS_ENDPOINT: grpc.url.replace('127.0.0.1', 'localhost'),
      },
    });
    expect([zipkin.calls.length, grpc.calls.length, app.collector.points('orders').length]).toEqual([
      1, 1, 1,
    ]);
    expect([proxy.seen, app.warnings]).toEqual([[], []]);
  },
);

/** Plain HTTP for traces, TLS for metrics and gRPC for logs. */
const remote = (traces: string, metrics: string, logs: string) => ({
  OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `http://collector.test:${new URL(traces).port}/v1/traces`,
  OTEL_EXPORTER_OTLP_METRICS_ENDPOINT: `https://collector.test:${new URL(metrics).port}/v1/metrics`,
  OTEL_EXPORTER_OTLP_LOGS_ENDPOINT: `https://collector.test:${new URL(logs).port}`,
  OTEL_EXPORTER_OTLP_LOGS_PROTOCOL: 'grpc',
  OTEL_METRIC_EXPORT_INTERVAL: '3600000',
});

test.concurrent(
  'any other collector is reached through the proxy, with TLS and a client certificate',
  async () => {
    const [cert, key] = ['cert.pem', 'key.pem'].map(
      (
        (folder) => (name: string) =>
          join(folder, name)
      )(temporaryFolder()),
    ) as [string, string];
    const flags =
      '-x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=collector.test -addext subjectAltName=DNS:collector.test';
    execFileSync('openssl', ['req', ...flags.split(' '), '-out', cert, '-keyout', key], { stdio: 'pipe' });
    const paths: string[] = [];
    const tls = {
      cert: readFileSync(cert),
      key: readFileSync(key),
      ca: readFileSync(cert),
      requestCert: true,
      allowHTTP1: true,
    };
    const secure = await listen(
      createSecureServer(tls, async (incoming, response) => {
        await buffer(incoming);
        paths.push(incoming.url);
        response.setHeader('content-type', 'application/grpc');
        response.addTrailers({ 'grpc-status': '0' });
        response.end(Buffer.alloc(5));
      }),
    );
    const [proxy, plain] = await Promise.all([startProxy(), startReceiver('http/json')]);
    const app = await App.run({
      code: WORK,
      env: {
        ...proxy.env,
        ...remote(plain.url, secure, secure),
        OTEL_EXPORTER_OTLP_CERTIFICATE: cert,
        OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE: cert,
        OTEL_EXPORTER_OTLP_CLIENT_KEY: key,
      },
    });
    expect(app.warnings).toEqual([]);
    expect([plain.calls[0]?.path, ...paths.toSorted()]).toEqual([
      '/v1/traces',
      expect.stringContaining('LogsService'),
      '/v1/metrics',
    ]);
    expect(proxy.seen.map(({ user }) => user)).toEqual(Array(3).fill(`ada:${PASSWORD}`));
  },
);

test.concurrent(
  'a failure names the proxy, without its password, and does not blame the collector’s credentials',
  async () => {
    const { env, origin } = await startProxy(403);
    const app = await App.run({ code: WORK, env: { ...env, ...remote(origin, origin, origin) } });
    expect(app.warnings.filter((line) => line.includes('Export of'))).toEqual(
      Array(3).fill(
        expect.stringMatching(`through the proxy ${origin} failed: .*collector.test to NO_PROXY`),
      ),
    );
    expect(app.stderr).not.toMatch(new RegExp(`${PASSWORD}|OTLP_HEADERS`));
  },
);

test.concurrent('a proxy that never answers is named, and does not hold the process', async () => {
  const { env, origin, seen } = await startProxy('hang');
  const app = await App.start({
    code: `${WORK} process.stdin.resume();`,
    env: {
      ...env,
      ...remote(origin, origin, origin),
      ...{
        OTEL_METRIC_EXPORT_INTERVAL: '1000',
        OTEL_EXPORTER_OTLP_TIMEOUT: '0',
        TELEMETRY_FLUSH_TIMEOUT_MS: '300',
      },
    },
  });
  await vi.waitUntil(() => seen.length >= 3, { timeout: 100_000 });
  app.child.stdin!.end();
  expect(await app.ended).toBe(0);
  expect(app.stderr).toMatch(new RegExp(`gave up.*traces to \\S+ \\S+ through the proxy ${origin}:`));
});
