import { StandardSchemaValidationPipe } from '@nestjs/common';
import type { FieldError } from '@spanlab/problem';
import type { z } from 'zod';
import { Problem } from './problem.js';

/** Counted after decompression. */
export const BODY_LIMIT_BYTES = 16_384;
const MOST_ERRORS = 10;

function fieldErrors(issue: z.core.$ZodIssue): FieldError[] {
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({ field: key.slice(0, 64), message: 'is not a known field' }));
  }
  return [{ field: issue.path.join('.') || 'body', message: issue.message }];
}

function invalid(issues: readonly z.core.$ZodIssue[]): Problem {
  const errors = issues.flatMap(fieldErrors).slice(0, MOST_ERRORS);
  return new Problem(400, errors.map(({ field, message }) => `${field}: ${message}`).join('; '), { errors });
}

export const validationPipe = new StandardSchemaValidationPipe({
  transform: true,
  exceptionFactory: (issues) => invalid(issues as z.core.$ZodIssue[]),
});

/** For input that Nest's pipes do not see, such as headers. */
export function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (!result.success) throw invalid(result.error.issues);
  return result.data;
}
