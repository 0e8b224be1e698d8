import { INCIDENT_SERVICES, type IncidentBoard } from '@spanlab/labs';
import { json, type Request, Router } from 'express';
import { z } from 'zod';
import { Refusal } from '../refusal.js';
import { type IncidentDesk, isUnderWay } from './desk.js';
import { requireKey } from './permission.js';

/** What the live pages read. The inspector's other routes give findings, or take telemetry in. */
const READABLE =
  /^\/api\/(traces(\/[\da-f]{1,32}(\/download)?)?|services|logs|error-groups|requests|metrics\/(names|history)|map)$/i;

export function incidentRoutes(desk: IncidentDesk, key: string | undefined): Router {
  const services = [...INCIDENT_SERVICES];
  // In an order that says nothing of the labs'.
  const causes = desk.faults.map(({ incident }) => incident.cause).sort();
  const board = (): IncidentBoard => ({
    incident: desk.incident,
    needsKey: key !== undefined,
    services,
    causes,
    nowMs: Date.now(),
  });
  const start = z.strictObject({
    fault: z.enum(desk.faults.map(({ id }) => id)).optional(),
    seconds: z.int().min(10).max(1800).default(900),
  });
  const attempt = z.strictObject({
    id: z.uuid(),
    answer: z.strictObject({ service: z.enum(services), cause: z.enum(causes) }).optional(),
  });

  return Router()
    .use(json({ limit: 2048 }), (_request, response, next) => {
      response.set('cache-control', 'no-store');
      next();
    })
    .get('/', (_request, response) => void response.json(board()))
    .post('/', (request, response) => {
      requireKey(key, request.get('x-lab-key'));
      const { fault, seconds } = bodyOf(start, request);
      desk.start(
        seconds,
        desk.faults.find(({ id }) => id === fault),
      );
      response.status(202).json(board());
    })
    .post('/end', (request, response) => {
      requireKey(key, request.get('x-lab-key'));
      bodyOf(z.strictObject({}), request);
      desk.end();
      response.json(board());
    })
    .post('/answers', (request, response) => {
      const { id, answer } = bodyOf(attempt, request);
      response.json(desk.judge(id, answer));
    })
    .use('/telemetry', async ({ method, path, url }, response, next) => {
      if (method !== 'GET' || !READABLE.test(path)) return next();
      const { inspectorUrl, incident } = desk;
      if (!inspectorUrl || !incident)
        throw new Refusal(409, 'No incident has telemetry now. Start one at /incident.');
      const answer = await fetch(inspectorUrl + url, { signal: AbortSignal.timeout(15_000) });
      const body = (await answer.json()) as { findings?: unknown[] };
      if (body.findings && isUnderWay(incident)) body.findings = [];
      response
        .status(answer.status)
        .type(answer.headers.get('content-type') ?? 'json')
        .json(body);
    });
}

/** Asking for JSON keeps other sites' forms from sending one. */
function bodyOf<T>(schema: z.ZodType<T>, request: Request): T {
  if (!request.is('json')) throw new Refusal(415, 'Send a JSON object, as application/json.');
  const parsed = schema.safeParse(request.body);
  if (parsed.success) return parsed.data;
  throw new Refusal(400, z.prettifyError(parsed.error));
}
