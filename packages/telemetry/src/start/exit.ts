import { abandonExportRequests, backgroundTimer } from '../export/background.js';
import { tellLosses } from '../export/losses.js';
import { contained } from '../notices.js';
import { wrapMethod } from '../wrap-method.js';
import { listenForSignals } from './signals.js';

/** An app that drains at once is flushed at its end. A flush under way by then could deliver a batch twice. */
const LINGERING_MS = 100;

/**
 * Sees that the last data leaves, however the process ends, without deciding when it ends or with what code.
 * `flushNow` must be synchronous: it runs when `process.exit` or a crash leaves no time for anything else.
 * It is told whether the process ran out of work, and so has just been flushed.
 */
export function flushAtExit(flush: () => Promise<boolean>, flushNow: (isFlushed: boolean) => void): void {
  let endingBy: NodeJS.Signals | undefined;
  let isFlushed = false;
  let isEnding = false;
  let lingering: NodeJS.Timeout | undefined;
  let flushAtSignal: Promise<boolean> | undefined;
  const lastExport = contained('The last export', flushNow);

  whenOutOfWork(async () => {
    if (!(await flush())) abandonExportRequests();
    isFlushed = true;
  });
  process.once('exit', () => {
    lastExport(isFlushed);
    isEnding = true;
    // The app has run on during our flush. Without us, the signal would have ended it first.
    if (endingBy) process.kill(process.pid, endingBy);
  });
  // After a flush of ours there is nothing left to export.
  if (process.platform === 'win32') beforeKillingItself(() => isEnding || lastExport(false));
  listenForSignals({
    // A process that lingers is ended by SIGKILL, which nothing hears.
    draining() {
      clearTimeout(lingering);
      lingering = backgroundTimer(() => (flushAtSignal = flush()), LINGERING_MS);
    },
    ending(signal) {
      endingBy = signal;
      // Nest sends the signal again when it has drained. A flush left under way would count as a loss.
      clearTimeout(lingering);
      void Promise.all([flushAtSignal, flush()]).then(() => {
        endingBy = undefined;
        isEnding = true;
        tellLosses();
        process.kill(process.pid, signal);
      });
    },
  });
}

/**
 * Nest and signal-exit end by sending their own process the signal again. On Windows that ends it at once, and
 * neither a listener nor `exit` hears of it.
 */
function beforeKillingItself(act: () => unknown): void {
  wrapMethod<(this: object, ...args: unknown[]) => true>(
    process,
    'kill',
    (kill) =>
      function (...args) {
        if (Number(args[0]) === process.pid && args[1] !== 0) act();
        return kill.apply(this, args);
      },
  );
}

/**
 * Our flush gives the event loop new work, so Node emits `beforeExit` once more than it would have. The first one
 * is therefore ours alone, and the app's listeners run as often as they would without us.
 */
function whenOutOfWork(flush: () => Promise<void>): void {
  let isFirst = true;
  wrapMethod<(this: object, ...args: unknown[]) => boolean>(
    process,
    'emit',
    (emit) =>
      function (...args) {
        if (!isFirst || args[0] !== 'beforeExit') return emit.apply(this, args);
        isFirst = false;
        void flush();
        setImmediate(() => undefined);
        return true;
      },
  );
}
