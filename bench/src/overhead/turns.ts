import type { AppProcess } from './app-process.js';

export const TURNS = 10;

/**
 * Measures each app's CPU a request over short turns. A shared machine's speed drifts by a third within a minute,
 * which is more than telemetry adds. Taking turns gives every app the same mix of fast and slow spells.
 * A turn ends when its spans are exported, or that work would fall between turns and go uncounted.
 */
export async function cpuInTurns(
  apps: AppProcess[],
  requests: number,
  send: (app: AppProcess, requests: number) => Promise<unknown>,
): Promise<{ microseconds: Map<AppProcess, number>; sent: number }> {
  const perTurn = Math.ceil(requests / TURNS);
  // Not counted: V8 shrinks the heap of a process that has sat idle.
  for (const app of apps) {
    await send(app, perTurn);
    await app.ask('send-spans');
  }

  const microseconds = new Map<AppProcess, number>();
  for (let turn = 0; turn < TURNS; turn++) {
    for (const app of apps) {
      const before = await app.ask('usage');
      await send(app, perTurn);
      const used = (await app.ask('send-spans')).cpuMicroseconds - before.cpuMicroseconds;
      microseconds.set(app, (microseconds.get(app) ?? 0) + used / (perTurn * TURNS));
    }
  }
  return { microseconds, sent: perTurn * (TURNS + 1) };
}
