import { isMainThread } from 'node:worker_threads';
import { abandonExportRequests } from '../export/background.js';
import { tellLosses } from '../export/losses.js';
import { contained } from '../notices.js';

/**
 * Sees that the last data leaves, however the process ends, without deciding when it ends or with what code.
 * `flushNow` must be synchronous: it runs when `process.exit` or a crash leaves no time for anything else.
 */
export function flushAtExit(flush: () => Promise<boolean>, flushNow: () => void): void {
  process.once('beforeExit', () => void flush().then((inTime) => inTime || abandonExportRequests()));
  process.once('exit', contained('The last export', flushNow));
  if (isMainThread) for (const signal of ['SIGTERM', 'SIGINT'] as const) flushOnSignal(signal, flush);
}

function flushOnSignal(signal: NodeJS.Signals, flush: () => Promise<unknown>): void {
  const listen = (): unknown => process.prependOnceListener(signal, onSignal);

  // This listener is gone while the others run, so one that acts only when it is alone still acts.
  function onSignal(): void {
    // The app is draining and will end in its own way. Nest does so by sending the signal again.
    if (process.listenerCount(signal) > 0) return process.nextTick(listen);
    // The signal would have ended the process, so it does, after the flush.
    void flush().then(() => (tellLosses(), process.kill(process.pid, signal)));
  }
  listen();
}
