import { createHash } from 'node:crypto';
import { Hono } from 'hono';
import { z } from 'zod';
import { validateJson } from '../http/errors.js';
import type { Env } from '../http/middleware.js';
import type { Uploads } from '../ingest/uploads.js';
import type { Alert, AlertList } from '../protocol.js';
import type { AlertBoard } from './board.js';

const MAX_WEBHOOK_BYTES = 1024 * 1024;
const MAX_ALERT_CHARACTERS = 16_384;

const words = z.record(z.string(), z.string());
const time = z.iso.datetime({ offset: true });

const sentAlert = z
  .object({
    status: z.enum(['firing', 'resolved']),
    labels: words,
    annotations: words.nullish(),
    startsAt: time,
    endsAt: time.optional(),
    generatorURL: z.string().optional(),
    fingerprint: z.string().optional(),
  })
  .refine(
    (alert) => JSON.stringify(alert).length <= MAX_ALERT_CHARACTERS,
    `An alert may have at most ${MAX_ALERT_CHARACTERS} characters`,
  );

const webhook = z.object({ alerts: z.array(sentAlert) });

function toAlert(sent: z.infer<typeof sentAlert>): Alert {
  const { status, labels, startsAt, generatorURL = '' } = sent;
  return {
    fingerprint:
      sent.fingerprint ||
      createHash('sha256')
        .update(JSON.stringify(Object.entries(labels).sort()))
        .digest('hex')
        .slice(0, 16),
    name: labels.alertname ?? 'Unnamed alert',
    status,
    labels,
    annotations: sent.annotations ?? {},
    startsAt,
    // While an alert fires, Alertmanager sends the year 1 here.
    endsAt: status === 'resolved' ? sent.endsAt : undefined,
    receivedAt: new Date().toISOString(),
    // Pages turn this into a link.
    generatorUrl: /^https?:\/\//.test(generatorURL) ? generatorURL : undefined,
  };
}

export function alertRoutes(board: AlertBoard, uploads: Uploads): Hono<Env> {
  return new Hono<Env>()
    .get('/api/alerts', (c) => c.json({ alerts: board.list() } satisfies AlertList))
    .post(
      '/api/alerts',
      uploads.handler((body, c) => {
        const { alerts } = validateJson(webhook, body, 'The webhook');
        for (const alert of alerts) board.post(toAlert(alert));
        return c.json({ accepted: alerts.length });
      }, MAX_WEBHOOK_BYTES),
    );
}
