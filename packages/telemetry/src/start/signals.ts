import { isMainThread } from 'node:worker_threads';
import { context, ROOT_CONTEXT } from '@opentelemetry/api';
import { subscribe } from '../subscribe.js';
import { running } from './running.js';

// While a signal has a listener, it can no longer stop code that never yields. So we listen only when that costs
// nothing, because the app listens too, or when a stop without a flush would lose data:
// - SIGTERM, from the first span, log line or measurement. Whoever sends it follows it with SIGKILL.
// - SIGINT, only in a server. Ctrl-C must stop a script at once.

const SIGNALS = ['SIGTERM', 'SIGINT'] as const;
type Signal = (typeof SIGNALS)[number];

export interface SignalHandlers {
  /** The app has a listener, and will end in its own way. */
  draining(): void;
  /** The signal would have ended the process. */
  ending(signal: Signal): void;
}

let isServer = false;

export function listenForSignals(handlers: SignalHandlers): void {
  if (!isMainThread) return;
  isServer = process.getActiveResourcesInfo().includes('TCPServerWrap');
  const reviews = SIGNALS.map((signal) => listenFor(signal, handlers));
  // A signal's handle keeps the context in which it was made, and would put the app's listeners inside that span.
  const reviewAll = (): void => context.with(ROOT_CONTEXT, () => reviews.forEach((review) => review()));
  running.onData = reviewAll;
  subscribe('tracing:net.server.listen:asyncStart', () => {
    isServer = true;
    reviewAll();
  });
}

/** Returns what decides afresh whether to listen. */
function listenFor(signal: Signal, { draining, ending }: SignalHandlers): () => void {
  let phase: 'waiting' | 'delivering' | 'ending' = 'waiting';

  function review(isAppAdding = false): void {
    const isListening = process.listenerCount(signal, onSignal) > 0;
    const appListens = isAppAdding || process.listenerCount(signal) > Number(isListening);
    // We stay away while the app's listeners run, so that one that acts only when it is alone still acts.
    if (phase === 'ending' || (phase === 'delivering' && appListens)) return;
    const isWanted = appListens || isServer || (running.hasData && signal === 'SIGTERM');
    if (isWanted && !isListening) process.prependOnceListener(signal, onSignal);
    else if (!isWanted && isListening) process.off(signal, onSignal);
  }

  function onSignal(): void {
    if (process.listenerCount(signal) === 0) {
      // With no listener left, a second signal ends the process without waiting for the flush.
      phase = 'ending';
      return ending(signal);
    }
    // Nest and signal-exit then remove their listener and send the signal again, which we hear as the only one.
    phase = 'delivering';
    process.nextTick(() => {
      phase = 'waiting';
      review();
    });
    draining();
  }

  process.on('newListener', (event: unknown, listener: unknown) => {
    if (event === signal && listener !== onSignal) review(true);
  });
  process.on('removeListener', (event: unknown, listener: unknown) => {
    const own = listener === onSignal || (listener as { listener?: unknown }).listener === onSignal;
    if (event === signal && !own) review();
  });
  review();
  return review;
}
