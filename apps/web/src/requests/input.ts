import type { z } from 'zod';
import { invalidField, type Outcome } from '@/problems/problem';

const MAX_BODY_BYTES = 4096;

export type SearchParams = Promise<Record<string, string | string[] | undefined>>;

export function parseInput<T>(schema: z.ZodType<T>, input: unknown): Outcome<T> {
  const result = schema.safeParse(input);
  if (result.success) return { ok: true, value: result.data };
  const errors = result.error.issues.map(({ path, message }) => ({
    field: path.join('.') || 'body',
    message,
  }));
  const detail = errors.map(({ field, message }) => `${field}: ${message}.`).join(' ');
  return { ok: false, problem: { status: 400, title: 'Bad request', detail, errors } };
}

export function parseQuery<T>(schema: z.ZodType<T>, request: Request): Outcome<T> {
  return parseInput(schema, Object.fromEntries(new URL(request.url).searchParams));
}

/** Insisting on JSON also keeps other sites' forms from posting here with the player's cookie. */
export async function parseBody<T>(schema: z.ZodType<T>, request: Request): Promise<Outcome<T>> {
  if (!request.headers.get('content-type')?.startsWith('application/json')) {
    return {
      ok: false,
      problem: { ...invalidField('content-type', 'must be application/json'), status: 415 },
    };
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) {
      const problem = invalidField('body', `must be at most ${MAX_BODY_BYTES} bytes`);
      return { ok: false, problem: { ...problem, status: 413 } };
    }
    chunks.push(chunk);
  }
  try {
    return parseInput(schema, JSON.parse(Buffer.concat(chunks).toString()));
  } catch {
    return { ok: false, problem: invalidField('body', 'must be valid JSON') };
  }
}
