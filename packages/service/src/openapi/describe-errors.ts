import type { OpenAPIObject } from '@nestjs/swagger';
import { PROBLEM_JSON } from '@spanlab/problem';
import { z } from 'zod';
import { BODY_LIMIT_BYTES } from '../problems/validation.js';

type Operation = NonNullable<OpenAPIObject['paths'][string]['get']>;

const problem = z.looseObject({
  type: z.string(),
  title: z.string(),
  status: z.int().min(400).max(599),
  detail: z.string(),
  traceId: z.string().optional(),
  errors: z.array(z.object({ field: z.string(), message: z.string() })).optional(),
  service: z.string().optional().describe('In a 503: what is down'),
  retryAfterSeconds: z.int().optional(),
});

const CONTENT = { [PROBLEM_JSON]: { schema: { $ref: '#/components/schemas/Problem' } } };
const RETRY_AFTER = { 'Retry-After': { description: 'In seconds', schema: { type: 'integer' } } } as const;

/** What any route of this shape can answer. A route declares the rest itself, as with `@ApiNotFoundResponse`. */
function usualErrors({ requestBody }: Operation): Partial<Record<number, string>> {
  return {
    400: 'The input is not valid. `errors` names each field',
    ...(requestBody && {
      413: `The body is over ${BODY_LIMIT_BYTES} bytes`,
      415: "The body's charset or encoding is not supported",
    }),
    500: 'A fault of ours. `traceId` leads to it',
    503: 'Something that the route needs is down, or this replica is stopping',
  };
}

/** Adds the usual error statuses to every operation, and gives each error the body of RFC 9457. */
export function describeErrors(document: OpenAPIObject): OpenAPIObject {
  const Problem = z.toJSONSchema(problem, { target: 'openapi-3.0' }) as object;
  document.components = { ...document.components, schemas: { ...document.components?.schemas, Problem } };
  const operations = Object.values(document.paths).flatMap((path) => Object.values(path) as Operation[]);
  for (const operation of operations) {
    const { responses } = operation;
    for (const [status, description = ''] of Object.entries(usualErrors(operation)))
      responses[status] ??= { description };
    for (const [status, response] of Object.entries(responses)) {
      if (response && Number(status) >= 400)
        Object.assign(response, { content: CONTENT }, status === '429' && { headers: RETRY_AFTER });
    }
    // Node refuses these before the app sees them.
    responses[431] = { description: 'The headers and the URL are over 16 kB. There may be no body' };
  }
  return document;
}
