import { setTimeout as sleep } from 'node:timers/promises';
import { freePort, repoRoot, spawnChild } from '@spanlab/stack';
import {
  familyOf,
  listProcesses,
  proportional,
  totalMegabytes,
  type ProcessMemory,
} from '../memory/processes.js';

export const IDLE_SECONDS = 10;

export interface Start {
  seconds: number;
  /** By part of the stack, with each shared page counted once. */
  megabytes: Record<string, number>;
  /** The sum of resident sizes, which counts a shared page once for each process. */
  residentMegabytes: number;
}

/** What each part's command line holds. Next renames its process. */
const PARTS = {
  web: /^next-server|apps\/web\//,
  gateway: /apps\/gateway\//,
  orders: /apps\/orders\//,
  leaderboard: /apps\/leaderboard\//,
  partners: /apps\/partners\//,
  inspector: /apps\/inspector\//,
  workshop: /apps\/workshop\//,
  PostgreSQL: /^postgres: |bin\/postgres /,
  MongoDB: /mongod --dbpath/,
};

/** Runs `npm start` on free ports until it is ready, lets it idle, and stops it. */
export async function measureStart(
  settings: Record<string, string | undefined>,
  signal: AbortSignal,
): Promise<Start> {
  const env = { ...settings };
  for (const app of ['WEB', 'GATEWAY', 'ORDERS', 'LEADERBOARD', 'PARTNERS', 'INSPECTOR', 'WORKSHOP']) {
    env[`SPANLAB_${app}_PORT`] = String(await freePort());
  }
  const began = performance.now();
  const npm = spawnChild({ name: 'npm start', command: 'npm', args: ['start'], cwd: repoRoot, env });
  try {
    await npm.ready(() => npm.output().includes('Spanlab is ready'), { signal });
    const seconds = (performance.now() - began) / 1000;
    await sleep(IDLE_SECONDS * 1000, undefined, { signal });
    if (npm.pid === undefined) throw new Error(`npm start ended by itself:\n${npm.output()}`);
    const resident = familyOf(npm.pid, await listProcesses());
    const megabytes = byPart(await Promise.all(resident.map(proportional)));
    return { seconds, megabytes, residentMegabytes: totalMegabytes(resident) };
  } finally {
    // As Ctrl-C does. After a signal to npm alone, it would end before the stack has stopped.
    if (npm.pid !== undefined) process.kill(-npm.pid, 'SIGINT');
    await npm.exited;
  }
}

function byPart(processes: ProcessMemory[]): Record<string, number> {
  const partOf = ({ command }: ProcessMemory): string =>
    Object.entries(PARTS).find(([, pattern]) => pattern.test(command))?.[0] ?? 'npm and the supervisor';
  return Object.fromEntries(
    [...Map.groupBy(processes, partOf)].map(([part, group]) => [part, totalMegabytes(group)]),
  );
}
