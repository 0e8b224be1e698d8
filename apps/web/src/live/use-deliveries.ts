import { useEffect, useState } from 'react';

const RETRY_MS = 10_000;

interface Delivery {
  type: string;
  username: string;
  productName: string;
  rarity: number;
}

interface Deliveries {
  connected: boolean;
  latest?: Delivery;
  /** Grows with each delivery, and with each reconnection, before which some may have been missed. */
  revision: number;
}

export function useDeliveries(): Deliveries {
  const [state, setState] = useState<Deliveries>({ connected: false, revision: 0 });

  useEffect(() => {
    let source: EventSource | undefined;
    let retry: number | undefined;
    let missed = 0;
    const disconnect = (): void => {
      clearTimeout(retry);
      source?.close();
    };
    // A browser allows six connections to one origin, so hidden tabs give theirs back.
    const connect = (): void => {
      disconnect();
      if (document.hidden) return;
      source = new EventSource('/api/live');
      source.addEventListener('connected', () => {
        const step = missed;
        missed = 1;
        setState((old) => ({ ...old, connected: true, revision: old.revision + step }));
      });
      source.onmessage = ({ data }) => {
        const latest = JSON.parse(data) as Delivery;
        if (latest.type === 'delivered') setState((old) => ({ ...old, latest, revision: old.revision + 1 }));
      };
      source.onerror = () => {
        missed = 1;
        setState((old) => ({ ...old, connected: false }));
        // EventSource retries a broken stream by itself, but gives up on a refusal.
        if (source?.readyState === EventSource.CLOSED) retry = window.setTimeout(connect, RETRY_MS);
      };
    };
    if (document.hidden) missed = 1;
    connect();
    document.addEventListener('visibilitychange', connect);
    return () => {
      document.removeEventListener('visibilitychange', connect);
      disconnect();
    };
  }, []);

  return state;
}
