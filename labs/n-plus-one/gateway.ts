// Runs in the gateway: it passes `?step=` on, and waits for the slow sides.
import { asksForBroken, labOf } from '@spanlab/labs/switch';
import { Upstream } from '@spanlab/service';
import { stepAskedFor } from './step.js';

export * from '../../apps/gateway/src/world/world.controller.js';

// Broken requests take turns, and a full room's queue is about this long.
const SLOW_SIDE_TIMEOUT_MS = 180_000;

const labId = labOf(import.meta.url);
const { json } = Upstream.prototype;

Upstream.prototype.json = function <Body>(this: Upstream, ...[target, call]: Parameters<Upstream['json']>) {
  if (call.path === '/world/leaderboard') {
    const step = stepAskedFor();
    if (step) call = { ...call, query: { ...call.query, step } };
    if (step || asksForBroken(labId)) call = { ...call, timeoutMs: SLOW_SIDE_TIMEOUT_MS };
  }
  return json.call(this, target, call) as Promise<Body>;
};
