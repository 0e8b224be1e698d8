import { z } from 'zod';

/** A whole number written in digits. Coercion would also accept "", "0x10" and "1e2". */
export function digits(min: number, max: number): z.ZodType<number, string> {
  const error = `must be a whole number from ${min} to ${max}`;
  // As a preprocessor, so that the OpenAPI document shows the number and its bounds.
  return z.preprocess(
    (text: string) => (typeof text === 'string' && /^\d{1,10}$/.test(text) ? Number(text) : NaN),
    z.int({ error }).min(min, { error }).max(max, { error }),
  );
}

export const pageQuery = z.object({
  limit: digits(1, 500).default(100).describe('Default: 100'),
  offset: digits(0, 1_000_000).default(0).describe('Default: 0'),
});
export type Page = z.output<typeof pageQuery>;

export const uuidParams = z.object({ id: z.uuid({ error: 'must be a UUID' }).toLowerCase() });
export type UuidParams = z.output<typeof uuidParams>;
