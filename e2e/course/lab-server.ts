import { join } from 'node:path';
import { repoRoot, startServer } from '@spanlab/stack';
import { expect, inject, onTestFinished } from 'vitest';

/** A lab server of the test's own, beside the shared stack, so that its incident is nobody else's. */
export async function ownLabServer(env: Record<string, string> = {}, finished = onTestFinished) {
  const { urls, databaseUrl, mongoUri, labKey } = inject('stack');
  const addresses = Object.entries(urls).map(([app, url]) => [`${app.toUpperCase()}_URL`, url]);
  const server = await startServer({
    name: 'A lab server',
    args: ['dist/main.js'],
    cwd: join(repoRoot, 'apps/workshop'),
    env: {
      ...Object.fromEntries(addresses),
      DATABASE_URL: databaseUrl,
      MONGODB_URI: mongoUri,
      LAB_KEY: labKey,
      ...env,
    },
  });
  finished(async () => void (await server.stop()));

  const get = async (path: string): Promise<any> => (await fetch(server.url + path)).json();
  const post = (path: string, body: unknown, headers = {}) =>
    fetch(server.url + path, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify(body),
    });

  async function startIncident(body: object) {
    expect((await post('/incident', body)).status).toBe(202);
    await expect
      .poll(async () => (await get('/incident')).incident.state, { timeout: 240_000 })
      .not.toBe('starting');
    const { incident } = await get('/incident');
    expect(incident).toMatchObject({ state: 'running' });
    return incident;
  }
  return { ...server, get, post, startIncident };
}
