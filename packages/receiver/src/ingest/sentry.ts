import { randomUUID } from 'node:crypto';
import type { ErrorReport } from '@spanlab/doctor';
import { Hono } from 'hono';
import { z } from 'zod';
import { HttpError, validateJson } from '../http/errors.js';
import { crossOrigin, type Env } from '../http/middleware.js';
import type { Store } from '../store/store.js';
import { refuseIfTooDense } from './density.js';
import { splitEnvelope } from './envelope.js';
import type { Uploads } from './uploads.js';

const MAX_EVENT_BYTES = 1024 * 1024;

/** SDKs differ in what they send. A field in an unknown form costs that field, not the report. */
const lenient = <T extends z.ZodType>(schema: T): z.ZodCatch<z.ZodOptional<T>> =>
  schema.optional().catch(undefined);

const text = lenient(z.string());
const hex = (length: number): typeof text =>
  lenient(
    z
      .string()
      .toLowerCase()
      .length(length)
      .regex(/^[\da-f]+$/),
  );
const exceptions = z.array(z.object({ type: text, value: text }));
const message = z.object({ formatted: text, message: text }).transform((m) => m.formatted ?? m.message);

const sentryEvent = z.object({
  event_id: text,
  timestamp: lenient(z.union([z.number().transform((s) => s * 1000), z.string().transform(Date.parse)])),
  message: lenient(z.union([z.string(), message])),
  logentry: lenient(message),
  exception: lenient(z.union([exceptions, z.object({ values: exceptions }).transform((e) => e.values)])),
  contexts: lenient(z.object({ trace: lenient(z.object({ trace_id: hex(32), span_id: hex(16) })) })),
  tags: lenient(
    z.union([
      z.array(z.tuple([z.string(), z.unknown()])),
      z.record(z.string(), z.unknown()).transform(Object.entries),
    ]),
  ),
});

function toReport(payload: Buffer, envelopeId?: string): ErrorReport {
  if (payload.length > MAX_EVENT_BYTES) {
    throw new HttpError(
      413,
      `An event may have at most ${MAX_EVENT_BYTES} bytes; this has ${payload.length}.`,
    );
  }
  const event = validateJson(sentryEvent, payload, 'The event');
  const tags: Record<string, string> = Object.fromEntries(
    (event.tags ?? []).map(([key, value]) => [
      key,
      typeof value === 'string' ? value : JSON.stringify(value),
    ]),
  );
  // Sentry lists a chain of causes from the innermost to the error that was thrown.
  const thrown = event.exception?.at(-1);
  return {
    id: event.event_id ?? envelopeId ?? randomUUID().replaceAll('-', ''),
    timeMs: event.timestamp || Date.now(),
    service: tags['service.name'] ?? tags.service,
    type: thrown?.type,
    message: thrown?.value ?? event.logentry ?? event.message ?? '',
    traceId: event.contexts?.trace?.trace_id,
    spanId: event.contexts?.trace?.span_id,
    tags,
  };
}

export function sentryRoutes({ window, received }: Store, uploads: Uploads): Hono<Env> {
  return new Hono<Env>().on(
    ['POST', 'OPTIONS'],
    '/api/:project/envelope',
    crossOrigin,
    uploads.handler((body, c) => {
      refuseIfTooDense(body, 'json');
      const { eventId, items } = splitEnvelope(body);
      const reports = items
        .filter(({ type }) => type === 'event')
        .map(({ payload }) => toReport(payload, eventId));
      for (const { type } of items) received.sentryItems.add(type);
      received.errors += reports.length;
      window.add('errors', reports);
      return c.json({ id: reports[0]?.id ?? eventId });
    }),
  );
}
