import { startApp, type SharedOptions } from '../app-process.js';
import { ROUTES, TAG_PREFIX } from '../app/protocol.js';
import { get } from '../pace.js';
import type { MeasuredRoute } from '../plan.js';
import { startReceiver } from '../receiver/receiver.js';
import type { Setup } from '../setups.js';
import { verifyTrees, type Tree } from './verify.js';

export type Trees = Partial<Record<MeasuredRoute, Tree>>;

/** Five times the size of the pool, so that most requests wait for a connection that another one used. */
export const AT_ONCE = 50;
export const WAVES = 4;

/** Sends concurrent, tagged requests to a process that is never timed. Throws if any trace is wrong. */
export async function checkTrees(
  setup: Setup,
  routes: MeasuredRoute[],
  options: SharedOptions,
): Promise<Trees> {
  await using receiver = await startReceiver();
  await using app = await startApp({ ...options, setup, receiverPort: receiver.port });
  const tags = Array.from({ length: AT_ONCE * WAVES }, (_, index) => tagFor(index));

  const trees: Trees = {};
  for (const route of routes) {
    const { template } = ROUTES[route];
    for (let start = 0; start < tags.length; start += AT_ONCE) {
      const wave = tags.slice(start, start + AT_ONCE);
      await Promise.all(wave.map((tag) => get(app.url + template.replace(':id', tag), options.signal)));
      // After each wave, so that no set-up's queue overflows.
      await app.ask('send-spans');
    }
    const { spans, otherPaths } = await receiver.read();
    try {
      if (otherPaths.length > 0) throw new Error(`It also called ${otherPaths.join(', ')}. Switch that off.`);
      trees[route] = verifyTrees(spans, route, tags, setup.samples);
    } catch (cause) {
      const heading = `"${setup.label}" failed the trace check on GET ${template}, so the run is void. Fix the set-up, or leave it out of OVERHEAD_SETUPS.`;
      throw new Error(`${heading}\n${(cause as Error).message}`, { cause });
    }
  }
  return trees;
}

function tagFor(index: number): string {
  return TAG_PREFIX + String(index).replace(/\d/g, (digit) => 'abcdefghij'.charAt(Number(digit)));
}
