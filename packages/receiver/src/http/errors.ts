import type { FieldError } from '@spanlab/problem';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { z } from 'zod';

/** A refusal. Its message is shown to the caller, in the error format of the route's protocol. */
export class HttpError extends Error {
  constructor(
    readonly status: ContentfulStatusCode,
    message: string,
    readonly fields?: FieldError[],
  ) {
    super(message);
  }
}

/** Any other error is a fault of ours: it is logged, and the caller learns no more than that. */
export function asHttpError(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  console.error(error);
  return new HttpError(500, 'The inspector failed to answer. Its log has the cause.');
}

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
