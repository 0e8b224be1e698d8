import { type Copy, type Inspector, type LabContext, PATIENT_EXPORT } from '@spanlab/labs/kit';

export const FRESH_MS = 1000;

export async function startCopy(
  context: LabContext,
  mongoUri: string,
): Promise<{ copy: Copy; inspector: Inspector }> {
  const inspector = await context.startInspector();
  const copy = await context.launch({
    app: 'leaderboard',
    inspector,
    preload: ['@spanlab/telemetry/register', context.file('../vitals')],
    standIn: context.sideFile,
    heapMb: 256,
    env: {
      ...PATIENT_EXPORT,
      MONGODB_URI: mongoUri,
      SEED_PLAYERS: '500',
      SEED_ITEMS: '5000',
      // Spans that wait for export would count as heap.
      OTEL_TRACES_SAMPLER: 'traceidratio',
      OTEL_TRACES_SAMPLER_ARG: '0.01',
    },
  });
  return { copy, inspector };
}

/** A different page for each `n` up to 20,000, of 100 to 149 rows. */
export function pathOfPage(n: number): string {
  return `/world/leaderboard?limit=${100 + (n % 50)}&offset=${Math.floor(n / 50) % 400}`;
}
