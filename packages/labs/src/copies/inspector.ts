import { startServer } from '@spanlab/stack/processes';
import { appFolder } from '../catalogue/files.js';
import type { Inspector } from '../lab.js';

export function connectToInspector(url: string, signal: AbortSignal): Inspector {
  async function get<T>(path: string, whenMissing?: T): Promise<T> {
    const response = await fetch(`${url}${path}`, { signal });
    const text = await response.text();
    if (response.status === 404 && whenMissing) return whenMissing;
    if (!response.ok) {
      throw new Error(`The inspector answered ${response.status} to ${path}: ${text.slice(0, 300)}`);
    }
    return JSON.parse(text) as T;
  }

  return {
    url,
    sentryDsn: `http://spanlab@${new URL(url).host}/1`,
    get: (path) => get(path),
    trace: (traceId) => get(`/api/traces/${traceId}`, { spans: [], logs: [], errors: [] }),
    evidence: () => get('/api/evidence'),
  };
}

export async function startInspector(
  env: Record<string, string>,
  signal: AbortSignal,
): Promise<Inspector & { stop(): Promise<unknown> }> {
  const cwd = appFolder('inspector');
  const server = await startServer({ name: 'A private inspector', args: ['dist/main.js'], cwd, env, signal });
  return { ...connectToInspector(server.url, signal), stop: () => server.stop('SIGKILL') };
}
