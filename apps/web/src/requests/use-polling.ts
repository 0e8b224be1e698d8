import { useEffect, useState } from 'react';
import type { Outcome, Problem } from '@/problems/problem';
import { callWeb } from './call-web';

interface Polling<T> {
  initial?: Outcome<T>;
  /** Milliseconds until the next request, or null to stop. Must keep its identity between renders. */
  nextDelay: (outcome: Outcome<T>, attempt: number) => number | null;
}

interface Polled<T> {
  /** The last good answer, which outlives a failure. */
  value?: T;
  problem?: Problem;
}

function merge<T>(outcome: Outcome<T>, value?: T): Polled<T> {
  return outcome.ok ? { value: outcome.value } : { value, problem: outcome.problem };
}

/** Asks at once and then again and again, one request at a time. A null path or a hidden tab pauses it. */
export function usePolling<T>(path: string | null, { initial, nextDelay }: Polling<T>): Polled<T> {
  const [polled, setPolled] = useState<Polled<T>>(initial ? merge(initial) : {});

  useEffect(() => {
    if (path === null) return;
    const stop = new AbortController();
    let timer: number | undefined;
    const poll = async (attempt: number): Promise<void> => {
      if (document.hidden) {
        const options = { once: true, signal: stop.signal };
        return document.addEventListener('visibilitychange', () => void poll(attempt), options);
      }
      const outcome = await callWeb<T>(path, { signal: stop.signal });
      if (stop.signal.aborted) return;
      setPolled(({ value }) => merge(outcome, value));
      const delay = nextDelay(outcome, attempt);
      if (delay !== null) timer = window.setTimeout(() => void poll(attempt + 1), delay);
    };
    void poll(0);
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [path, nextDelay]);

  return polled;
}
