import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { expect, it, onTestFinished, vi } from 'vitest';
import { spawnChild } from './child.js';
import { accepts } from './ports.js';
import { startServer } from './server.js';

const SERVER = `
  process.on('SIGTERM', () => process.exit(7));
  require('node:http').createServer((request, response) => {
    response.end(JSON.stringify(process.env), () => { while (request.url === '/spin'); });
  }).listen(process.env.PORT, process.env.HOST);`;

const options = { name: 'The copy', args: ['-e', SERVER], cwd: import.meta.dirname, env: { GIVEN: 'yes' } };
const portOf = (url: string) => Number(new URL(url).port);

it('gives a server only the settings that were named, stops it with SIGTERM and frees its port', async () => {
  vi.stubEnv('OTEL_SDK_DISABLED', 'true');
  onTestFinished(() => void vi.unstubAllEnvs());
  const server = await startServer(options);
  const env = await (await fetch(server.url)).json();

  expect(await server.stop()).toEqual({ code: 7, signal: null });
  expect(env).toMatchObject({ GIVEN: 'yes', HOST: '127.0.0.1' });
  expect(env).not.toHaveProperty('OTEL_SDK_DISABLED');
  const claim = createSocket('udp4').bind(portOf(server.url), '127.0.0.1');
  await once(claim, 'listening');
  claim.close();
});

it('shows the last words of a server that ends before it is ready', async () => {
  await expect(startServer({ ...options, args: ['-e', 'throw new Error("no " + "luck")'] })).rejects.toThrow(
    /The copy ended before it was ready \(exit code 1\).*Error: no luck/s,
  );
});

it('ends a server that is stuck in a loop when its parent is killed', async () => {
  const script = `
    import { startServer } from '@spanlab/stack/processes';
    const { url } = await startServer(${JSON.stringify(options)});
    await fetch(url + '/spin');
    console.log(url);`;
  const args = ['--input-type=module', '-e', script];
  const parent = spawnChild({ name: 'The parent', command: process.execPath, args, cwd: options.cwd });
  await parent.ready(() => parent.output().startsWith('http:'));
  const port = portOf(parent.output());
  expect(await accepts(port)).toBe(true);

  await parent.stop(0, 'SIGKILL');

  await expect.poll(() => accepts(port)).toBe(false);
});
