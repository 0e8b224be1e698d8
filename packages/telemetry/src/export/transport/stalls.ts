import type { Socket } from 'node:net';
import { backgroundTimer, isStalled } from '../background.js';
import { timedOut, type Route } from './transport.js';

const LOOK_EVERY_MS = 100;
/** Long enough for a connect whose first packet was lost. */
const HOLD_LIMIT_MS = 1200;
const CONNECT_LIMIT_MS = 3000;

/**
 * A connect whose packets are dropped, or a write that is never read, keeps the process running, and
 * `beforeExit` never comes. Such a socket is cut once the app has nothing else to do; its batch is retried.
 * Returns a function that ends the watch.
 */
export function watchForStall(socket: Socket, { onHeld }: Route): () => void {
  const startedAt = performance.now();
  let busyAt = startedAt;
  const timer = backgroundTimer(() => {
    if (!isStalled(socket)) return;
    const now = performance.now();
    if (!isAppIdle()) busyAt = now;
    if (now - busyAt < HOLD_LIMIT_MS && !(socket.connecting && now - startedAt > CONNECT_LIMIT_MS)) {
      timer.refresh();
      return;
    }
    // After a blocked event loop, timers run before the news that the socket has moved on.
    setImmediate(() => {
      if (!isStalled(socket)) return;
      onHeld(now - busyAt);
      socket.destroy(timedOut());
    });
  }, LOOK_EVERY_MS);
  return () => clearTimeout(timer);
}

function isAppIdle(): boolean {
  const resources = process.getActiveResourcesInfo().filter((name) => !/(?:Connect|Write)Wrap$/.test(name));
  // The standard streams are listed once they are open, though only a read of the input keeps anything running.
  if (!resources.every((name) => name === 'PipeWrap' || name === 'TTYWrap')) return false;
  return resources.length < 3 || (resources.length === 3 && !process.stdin.readableFlowing);
}
