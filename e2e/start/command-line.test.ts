import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { scratchFolder } from '../support/scratch.js';
import { privateSettings, type } from '../support/terminal.js';

const spanlab = (...args: string[]) => type(['node', 'scripts/spanlab.js', ...args]).ended;

async function startWith(settings: Record<string, string>) {
  const env = { ...(await privateSettings()), SPANLAB_DIR: scratchFolder(), ...settings };
  return type(['npm', 'start'], { env }).ended;
}

describe('npm start says in one line what to do about', () => {
  it('a busy port', async () => {
    const port = (await privateSettings()).SPANLAB_ORDERS_PORT!;
    const server = createServer((socket) => socket.destroy()).listen(Number(port), '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    expect(await startWith({ SPANLAB_ORDERS_PORT: port })).toEqual({
      code: 1,
      stdout: '',
      stderr: `Port ${port} is busy. Stop the program that uses it, or set SPANLAB_ORDERS_PORT to another port.\n`,
    });
  });

  it.each([
    [
      'a port that is no number',
      { SPANLAB_WEB_PORT: '30 00' },
      /^SPANLAB_WEB_PORT is "30 00"\. Set it to a port.*\n$/,
    ],
    [
      'an unknown MongoDB source',
      { SPANLAB_MONGO_SOURCE: 'brew' },
      /^SPANLAB_MONGO_SOURCE is "brew"\. Set it to.*\n$/,
    ],
    [
      'a database URL of another kind',
      { DATABASE_URL: 'mysql://me:secret@127.0.0.1/shop' },
      /^DATABASE_URL must start with postgresql:\/\/\. Correct it.*\n$/,
    ],
  ])('%s', async (_, settings, message) => {
    expect(await startWith(settings)).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  it('a database of yours that is not running', async () => {
    const port = (await privateSettings()).SPANLAB_WEB_PORT;
    const { code, stderr } = await startWith({ MONGODB_URI: `mongodb://me:secret@127.0.0.1:${port}/shop` });
    expect(code).toBe(1);
    expect(stderr).toBe(
      `Nothing answers at 127.0.0.1:${port}, the MongoDB in MONGODB_URI. Start it, or unset MONGODB_URI to get one from Spanlab.\n`,
    );
  });
});

describe('spanlab', () => {
  it('shows its help, the options of a command, and its version', async () => {
    expect(await spanlab()).toMatchObject({ code: 0, stdout: expect.stringContaining('doctor FILE') });
    expect(await spanlab('help', 'start')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('--share'),
    });
    expect(await spanlab('--version')).toEqual({ code: 0, stdout: `${manifest.version}\n`, stderr: '' });
  });

  it('refuses an unknown command or option with exit code 2', async () => {
    expect(await spanlab('constructor')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('no command "constructor"'),
    });
    expect(await spanlab('start', '--shar')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--share'),
    });
  });

  it('prints one JSON document and nothing else, also through npm', async () => {
    const { code, stdout } = await type(['npm', 'run', 'lab', '--', '--json']).ended;
    expect(code).toBe(0);
    expect(JSON.parse(stdout).labs).toContainEqual(expect.objectContaining({ id: 'n-plus-one' }));
  });
});
