import { serving } from '@spanlab/labs/switch';
import { parseInput } from '@spanlab/service';
import { z } from 'zod';

const query = z.object({ step: z.enum(['batched']).optional() });

/** `?step=batched` asks for the half-way fix. */
export function stepAskedFor(): 'batched' | undefined {
  return parseInput(query, serving.getStore()?.request.query ?? {}).step;
}
