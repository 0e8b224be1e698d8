// Runs in place of the service, after the set-up under test. It ends many spans and says how many are still held.
import { createServer } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { trace } from '@opentelemetry/api';

const SPANS = 250_000;
/** One span in this many is watched. */
const STEP = 1000;

async function spansHeld(): Promise<number> {
  const tracer = trace.getTracer('flood');
  const watched: WeakRef<object>[] = [];
  for (let ended = 0; ended < SPANS; ended++) {
    const span = tracer.startSpan('work');
    span.end();
    if (ended % STEP > 0) continue;
    watched.push(new WeakRef(span));
    await nextTurn();
  }
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  return watched.filter((span) => span.deref()).length * STEP;
}

createServer(async ({ url }, response) => {
  const body = url === '/flood' ? { ended: SPANS, held: await spansHeld() } : {};
  response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}).listen(Number(process.env.PORT), process.env.HOST);
