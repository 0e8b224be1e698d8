import type { ServerResponse } from 'node:http';
import { flushTelemetry } from '../start/running.js';
import { subscribe } from '../subscribe.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** The file of Next's that handles the signals, and the name of its listener there. */
const NEXTS_FILE = /[\\/]start-server\.js/;
const NEXTS_LISTENER = 'cleanup';

/**
 * On a signal Next drains its requests and `after` tasks, then calls `process.exit` with no hook before it.
 * So from the signal on, that one call waits for a flush. We start no exit of our own.
 */
export function flushBeforeNextExits(): void {
  let listening = false;
  let draining = false;

  /** Without Next's listener, as in a custom server, ours would stop the signal from ending the process. */
  function listen(): void {
    listening = process.listeners('SIGTERM').some(({ name }) => name === NEXTS_LISTENER);
    if (listening) for (const signal of SIGNALS) process.prependOnceListener(signal, onSignal);
  }

  function onSignal(): void {
    if (!draining) holdNextsExit();
    draining = true;
  }

  // The app has taken the signals over, and its own exit must stay immediate.
  if (process.env.NEXT_MANUAL_SIG_HANDLE) return;
  listen();
  subscribe<{ response: ServerResponse }>('http.server.request.start', ({ response }) => {
    // Under the preload, Next's server can load before Next listens for signals.
    if (!listening) listen();
    // Next only stops listening, so a client that keeps its connection busy would put the exit off for ever.
    if (draining) response.shouldKeepAlive = false;
  });
}

/** Next 15 exits with 0, as an app's own handler might, so the caller is told by its file and not by its code. */
function holdNextsExit(): void {
  const exit = process.exit.bind(process);
  process.exit = function held(...args: Parameters<typeof exit>) {
    const call: { stack?: string } = {};
    Error.captureStackTrace(call, held);
    if (!NEXTS_FILE.test(String(call.stack))) exit(...args);
    void flushTelemetry().finally(() => exit(...args));
  } as typeof process.exit;
}
