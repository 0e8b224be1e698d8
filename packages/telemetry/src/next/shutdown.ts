import type { ServerResponse } from 'node:http';
import { flushTelemetry } from '../start/running.js';
import { subscribe } from '../subscribe.js';

/**
 * On a signal Next drains its requests and `after` tasks, then calls `process.exit` with no hook before it.
 * So from the signal on, that one call waits for a flush. We start no exit of our own.
 */
export function flushBeforeNextExits(): void {
  // The app has taken the signals over, and its own exit must stay immediate.
  if (process.env.NEXT_MANUAL_SIG_HANDLE) return;

  for (const [signal, nextsCode] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const) {
    // With no other listener, ours would stop the signal from ending us.
    if (process.listenerCount(signal) === 0) continue;
    process.prependOnceListener(signal, () => {
      endKeepAlive();
      const exit = process.exit.bind(process);
      process.exit = ((code?: number) => {
        if (code !== nextsCode) exit(code);
        void flushTelemetry().finally(() => exit(code));
      }) as typeof process.exit;
    });
  }
}

/** Next only stops listening, so a client that keeps its connection busy would put the exit off for ever. */
function endKeepAlive(): void {
  subscribe<{ response: ServerResponse }>('http.server.request.start', ({ response }) => {
    response.setHeader('connection', 'close');
  });
}
