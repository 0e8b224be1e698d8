import { describe, type Lab, type RunAccepted, summarize } from '@spanlab/labs';
import { PROBLEM_JSON, problemBody } from '@spanlab/problem';
import express, { type ErrorRequestHandler, type Express, type Router } from 'express';
import type { RunQueue } from './queue.js';
import { Refusal } from './refusal.js';

/** A run or a check names a lab and nothing else: no body or query is read, so none can change what runs. */
export function createApp(labs: Lab[], queue: RunQueue, incident: Router): Express {
  function findLab(id: string): Lab {
    const lab = labs.find((candidate) => candidate.id === id);
    if (!lab) throw new Refusal(404, 'No lab has that id. GET /labs lists them.');
    return lab;
  }

  const app = express().disable('x-powered-by');
  app.get(['/health/live', '/health/ready'], (_request, response) => {
    response.json({ status: 'ok' });
  });
  app.get('/labs', (_request, response) => {
    response.json({ labs: labs.map(summarize) });
  });
  app.get('/labs/:id', async (request, response) => {
    response.json(await describe(findLab(request.params.id)));
  });
  for (const task of ['run', 'check'] as const) {
    app.post(`/labs/:id/${task}s`, (request, response) => {
      const accepted: RunAccepted = { runId: queue.add(findLab(request.params.id), task) };
      response.status(202).location(`/runs/${accepted.runId}`).json(accepted);
    });
  }
  app.get('/runs/:id', (request, response) => {
    const run = queue.get(request.params.id);
    if (!run) throw new Refusal(404, 'No run has that id. Only the latest runs are kept: start another.');
    response.set('cache-control', 'no-store').json(run);
  });
  app.use('/incident', incident);
  app.use(() => {
    throw new Refusal(404, 'The lab server has no such route.');
  });
  return app.use(sendProblem);
}

const sendProblem: ErrorRequestHandler = (error: Error & { status?: number }, _request, response, _next) => {
  const { status = 500 } = error;
  if (status >= 500) console.error(error);
  const detail = status >= 500 ? 'The lab server failed. Its log says why.' : error.message;
  response.status(status).type(PROBLEM_JSON).json(problemBody({ status, detail }));
};
