import { z } from 'zod';
import { validate } from '../http/validate.js';

export const words = z.string().max(1024).optional();
export const amount = z.coerce.number().min(0).optional();

export function count(fallback: number, max: number): z.ZodType<number> {
  return z.coerce.number().int().min(1).max(max).default(fallback);
}

/** An empty value counts as absent, since that is how a form sends a blank field. */
export function readQuery<T>(schema: z.ZodType<T>, query: URLSearchParams): T {
  return validate(schema, Object.fromEntries([...query].filter(([, value]) => value !== '')), 'The query');
}
