import { useEffect, useState } from 'react';
import type { Outcome, Problem } from '@/problems/problem';
import { callWeb } from './call-web';

/** Milliseconds until the next request, or null to stop. Must keep its identity between renders. */
type NextDelay<T> = (outcome: Outcome<T>, attempt: number) => number | null;

interface Polled<T> {
  /** The last good answer, which outlives a failure and a change of path. */
  value?: T;
  problem?: Problem;
  /** The path that answered last. */
  path?: string;
}

/** Asks at once and then again and again, one request at a time. A null path or a hidden tab pauses it. */
export function usePolling<T>(path: string | null, nextDelay: NextDelay<T>): Polled<T> {
  const [polled, setPolled] = useState<Polled<T>>({});

  useEffect(() => {
    if (path === null) return;
    let stopped = false;
    let timer: number | undefined;
    const poll = async (attempt: number): Promise<void> => {
      if (stopped) return;
      if (document.hidden) {
        return document.addEventListener('visibilitychange', () => void poll(attempt), { once: true });
      }
      const outcome = await callWeb<T>(path);
      if (stopped) return;
      setPolled(({ value }) =>
        outcome.ok ? { path, value: outcome.value } : { path, value, problem: outcome.problem },
      );
      const delay = nextDelay(outcome, attempt);
      if (delay !== null) timer = window.setTimeout(() => void poll(attempt + 1), delay);
    };
    void poll(0);
    return () => {
      stopped = true;
      clearTimeout(timer);
    };
  }, [path, nextDelay]);

  return polled;
}
