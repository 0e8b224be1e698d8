import type { z } from 'zod';
import { HttpError } from './route.js';

const MAX_FAULTS_SHOWN = 10;

/** Parses `input`, or answers 400 with the fields at fault. `subject` opens the message: "The query". */
export function validate<T>(schema: z.ZodType<T>, input: unknown, subject: string): T {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const fields = parsed.error.issues
    .slice(0, MAX_FAULTS_SHOWN)
    .map(({ path, message }) => ({ field: path.join('.'), message }));
  const faults = fields.map(({ field, message }) => (field ? `${field}: ${message}` : message));
  throw new HttpError(400, `${subject} is not valid. ${faults.join('; ')}.`, fields);
}

export function validateJson<T>(schema: z.ZodType<T>, bytes: Buffer, subject: string): T {
  let input: unknown;
  try {
    input = JSON.parse(bytes.toString());
  } catch {
    throw new HttpError(400, `${subject} is not JSON.`);
  }
  return validate(schema, input, subject);
}
