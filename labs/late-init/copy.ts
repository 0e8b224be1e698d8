import type { Span } from '@spanlab/doctor';
import { type Copy, type Inspector, type LabContext, PATIENT_EXPORT } from '@spanlab/labs/kit';

/** The first seeded player, who exists at every data size. */
export const PLAYER = '/players/00000000-0000-4000-8000-000000000001';

/** The side's file is the whole program: nothing is preloaded. */
export async function startCopy(
  context: LabContext,
  mongoUri = context.stack.mongoUri,
): Promise<{ copy: Copy; inspector: Inspector }> {
  const inspector = await context.startInspector();
  const entry = context.sideFile;
  return {
    inspector,
    copy: await context.launch({
      app: 'leaderboard',
      inspector,
      preload: [],
      entry,
      env: { ...PATIENT_EXPORT, MONGODB_URI: mongoUri },
    }),
  };
}

export function isQuery({ attributes }: Span): boolean {
  return 'db.system.name' in attributes || 'db.system' in attributes;
}
