import type { ErrorReport, Span } from '@spanlab/doctor';
import type { Stats } from '@spanlab/receiver/protocol';
import { type Copy, finalEvidence, type Inspector, waitUntil } from '@spanlab/labs/kit';

/** Ten of the exporters' intervals. A set-up that loses spans never says that it has finished. */
const QUIET_MS = 2000;

/** Gives a set-up that has no flush on exit the time to send, then stops it and reads all that came. */
export async function collectArrivals(
  web: Copy,
  inspector: Inspector,
  signal: AbortSignal,
): Promise<{ spans: Span[]; errors: ErrorReport[] }> {
  let last = { count: -1, at: 0 };
  await waitUntil(
    'spans and errors to stop arriving',
    async () => {
      const { received } = await inspector.get<Stats>('/api/stats');
      const count = received.spans + received.errors;
      if (count !== last.count) last = { count, at: Date.now() };
      return Date.now() - last.at > QUIET_MS;
    },
    { signal },
  );
  const { spans } = await finalEvidence(web, inspector);
  // The evidence holds only the reports of traces that arrived.
  const { errors } = await inspector.get<{ errors: ErrorReport[] }>('/api/errors?limit=20000');
  return { spans: [...spans], errors };
}
