// Runs in place of a service, after the set-up under test. `/flood/N` ends N spans, and `/held` counts those in memory.
import { createServer } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { trace } from '@opentelemetry/api';
import { collectGarbage } from './collect-garbage.js';

/** One span in this many is watched. */
const STEP = 250;
const watched: WeakRef<object>[] = [];

async function flood(spans: number): Promise<void> {
  const tracer = trace.getTracer('flood');
  for (let ended = 0; ended < spans; ended++) {
    const span = tracer.startSpan('work', { root: true });
    span.end();
    if (ended % STEP > 0) continue;
    watched.push(new WeakRef(span));
    await nextTurn();
  }
}

function spansHeld(): number {
  collectGarbage();
  return watched.filter((span) => span.deref()).length * STEP;
}

createServer(async ({ url = '' }, response) => {
  const [, action, spans] = url.split('/');
  if (action === 'flood') await flood(Number(spans));
  const body = action === 'held' ? { held: spansHeld() } : {};
  response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}).listen(Number(process.env.PORT), process.env.HOST);
