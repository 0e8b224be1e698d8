import { randomUUID } from 'node:crypto';
import type { ErrorReport } from '@spanlab/doctor';
import { z } from 'zod';
import { HttpError, json, type Route } from '../http/route.js';
import { validateJson } from '../http/validate.js';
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

export function sentryRoute({ window, received }: Store, uploads: Uploads): Route {
  return {
    method: 'POST',
    path: '/api/:project/envelope',
    crossOrigin: true,
    handle: uploads.handler((body) => {
      refuseIfTooDense(body, 'json');
      const { eventId, items } = splitEnvelope(body);
      const reports = items
        .filter(({ type }) => type === 'event')
        .map(({ payload }) => toReport(payload, eventId));
      for (const { type } of items) received.sentryItems.add(type);
      received.errors += reports.length;
      window.add('errors', reports);
      return json({ id: reports[0]?.id ?? eventId });
    }),
  };
}
