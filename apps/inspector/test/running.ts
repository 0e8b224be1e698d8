import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { toOtlpJson, type Span } from '@spanlab/doctor';

export const MAIN = fileURLToPath(new URL('../dist/main.js', import.meta.url));

export type Running = Awaited<ReturnType<typeof runInspector>>;

export async function runInspector(env: Record<string, string> = {}, main = MAIN) {
  const child = spawn(process.execPath, [main], {
    env: { PORT: '0', ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), exited]);
  const url = /^inspector listening on (\S+)$/.exec(line)?.[1];
  if (!url) throw new Error(`The inspector did not start: ${line}`);

  const post = (path: string, body: string | Uint8Array, headers: Record<string, string> = {}) =>
    fetch(url + path, { method: 'POST', body, headers: { 'content-type': 'application/json', ...headers } });
  const stop = async () => {
    child.kill();
    return (await exited)[0];
  };
  return {
    url,
    post,
    stop,
    get: async (path: string): Promise<any> => (await fetch(url + path)).json(),
    send: async (spans: Span[]): Promise<any> =>
      (await post('/v1/traces', JSON.stringify(toOtlpJson(spans)))).json(),
    [Symbol.asyncDispose]: async () => void (await stop()),
  };
}

export const newTraceId = () => randomBytes(16).toString('hex');

const resource = { 'host.name': 'test' };

export function span(fields: Partial<Span> = {}): Span {
  return {
    traceId: newTraceId(),
    spanId: randomBytes(8).toString('hex'),
    name: 'work',
    kind: 'internal',
    service: 'shop',
    startMs: 1_700_000_000_000,
    durationMs: 5,
    status: 'unset',
    attributes: {},
    events: [],
    links: [],
    scope: 'test',
    resource,
    ...fields,
  };
}
