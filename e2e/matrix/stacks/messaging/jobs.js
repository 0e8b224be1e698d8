import { currentTraceId, withSpan } from '@spanlab/telemetry';
import pg from 'pg';

const { Queue, QueueEvents, FlowProducer, Worker, DelayedError } = await import(process.env.BULLMQ);
const { hostname: host, port } = new URL(process.env.REDIS_URL);
const options = { connection: { host, port: Number(port) }, prefix: process.env.BULLMQ };
const database = new pg.Client(process.env.DATABASE_URL);
await database.connect();

const seen = new Set();
const handlers = {
  send: () => database.query('SELECT 1'),
  fail: () => Promise.reject(new RangeError('no such address')),
  async postpone(job, token) {
    if (seen.has(job.id)) return;
    seen.add(job.id);
    await job.moveToDelayed(Date.now(), token);
    throw new DelayedError();
  },
};

const [queue, events, flows] = [
  new Queue('mail', options),
  new QueueEvents('mail', options),
  new FlowProducer(options),
];
await events.waitUntilReady();
let finished = () => {};
const report = (job) => {
  console.log(JSON.stringify({ name: job.name, data: job.data, traceId: currentTraceId() }));
  finished();
};
const worker = await withSpan('start worker', () => {
  return new Worker('mail', (job, token) => handlers[job.name]?.(job, token), { ...options, concurrency: 3 });
});
worker.on('completed', report).on('failed', report);

async function scene(name, jobs, add) {
  const all = new Promise((resolve) => (finished = () => --jobs || resolve()));
  await withSpan(name, add);
  await all;
}

await scene('one', 1, () => queue.add('send', { to: 'ada' }));
await scene('bulk', 2, () => queue.addBulk([1, 2].map((data) => ({ name: 'send', data }))));
await scene('flow', 2, () =>
  flows.add({ name: 'last', queueName: 'mail', children: [{ name: 'first', queueName: 'mail' }] }),
);
await scene('retry', 2, () => queue.add('fail', {}, { attempts: 2 }));
await scene('later', 1, () => queue.add('postpone', {}));
await scene('repeat', 2, () => {
  const repeat = { every: 20, limit: 2 };
  return queue.upsertJobScheduler?.('tick', repeat) ?? queue.add('tick', {}, { repeat });
});
await Promise.all([worker, queue, events, flows].map((part) => part.close()));
await database.end();
