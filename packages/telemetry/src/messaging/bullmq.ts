import { context, createContextKey, ROOT_CONTEXT, type Context } from '@opentelemetry/api';
import { isTracingSuppressed, suppressTracing } from '@opentelemetry/core';
import { captureContext, type Carrier } from '../context/carrier.js';
import { errorType } from '../errors/exception.js';
import { recordError } from '../errors/record-error.js';
import { histogram } from '../metrics/instruments.js';
import type { Labels } from '../metrics/series.js';
import { contained } from '../notices.js';
import { withSpan } from '../spans/with-span.js';

interface JobOptions {
  repeat?: unknown;
  /** BullMQ's own place for a trace context. bullmq-otel writes the same JSON there. */
  telemetry?: { metadata?: string; omitContext?: boolean };
}

interface Job {
  id?: string;
  name?: string;
  queueName?: string;
  opts?: JobOptions;
  children?: Job[];
  attemptsMade?: number;
  repeatJobKey?: string;
}

interface Client {
  name: string;
  opts?: { telemetry?: unknown; defaultJobOptions?: JobOptions };
}

type Method = (this: Client, ...args: unknown[]) => unknown;
type Class = { prototype: Record<string, Method | undefined> } | undefined;
type Stamp = (options: JobOptions | undefined) => JobOptions | undefined;

export type BullMq = Record<
  'Queue' | 'FlowProducer' | 'Worker' | 'QueueEvents' | 'QueueBase' | 'RedisConnection',
  Class
>;

/** A handler throws these to put its job back, which is no failure. */
const POSTPONED = /^(?:Delayed|Waiting|WaitingChildren|RateLimit)Error$|^bullmq:rateLimitExceeded$/;
/** The context that BullMQ's own work hides. The app's listeners get it back. */
const HIDDEN = createContextKey('spanlab.bullmq.hidden');
const handled = new WeakMap<object, Context>();
const processDuration = histogram('messaging.process.duration', {
  unit: 's',
  description: 'Duration of processing a message',
});

/** A span for adding jobs and one for each run of a handler. BullMQ's own Redis commands get none. */
export function traceBullMq({
  Queue,
  FlowProducer,
  Worker,
  QueueEvents,
  QueueBase,
  RedisConnection,
}: BullMq): void {
  const stampJob = (job: Job, stamp: Stamp): Job => ({
    ...job,
    opts: stamp(job.opts),
    ...(job.children && { children: job.children.map((child) => stampJob(child, stamp)) }),
  });
  const stampAll = ([jobs, ...rest]: unknown[], stamp: Stamp): unknown[] => [
    Array.isArray(jobs) ? jobs.map((job: Job) => stampJob(job, stamp)) : stampJob(jobs as Job, stamp),
    ...rest,
  ];
  wrap(Queue, 'add', (add) =>
    sending(add, ([name, data, options], stamp) => [name, data, stamp(options as JobOptions)]),
  );
  wrap(Queue, 'addBulk', (add) => sending(add, stampAll));
  wrap(FlowProducer, 'add', (add) => sending(add, stampAll));
  wrap(FlowProducer, 'addBulk', (add) => sending(add, stampAll));
  wrap(Worker, 'callProcessJob', processing);
  wrap(Worker, 'run', polling);
  wrap(QueueEvents, 'run', polling);
  wrap(RedisConnection, 'init', polling);
  wrap(QueueBase, 'emit', emitting);
}

function wrap(Class: Class, name: string, wrapper: (method: Method) => Method): void {
  const method = Class?.prototype[name];
  if (!method) throw new Error(`this version of BullMQ has no ${name}`);
  const wrapped = wrapper(method);
  Class.prototype[name] = function (...args) {
    // With the `telemetry` option, BullMQ makes its own spans.
    return (this.opts?.telemetry ? method : wrapped).apply(this, args);
  };
}

function quiet(active: Context): Context {
  return suppressTracing(active).setValue(HIDDEN, active);
}

function sending(add: Method, stampArguments: (args: unknown[], stamp: Stamp) => unknown[]): Method {
  return function (...args) {
    if (isTracingSuppressed(context.active())) return add.apply(this, args);
    const [first] = args;
    const job = (Array.isArray(first) ? first[0] : first) as Job | string | undefined;
    const queue = (this.name as string | undefined) ?? (job as Job | undefined)?.queueName;
    const attributes = {
      ...labelsOf('send', queue),
      'messaging.batch.message_count': Array.isArray(first) ? first.length : undefined,
      'messaging.bullmq.job.name': typeof job === 'string' ? job : undefined,
    };
    return withSpan(queue ? `send ${queue}` : 'send', { kind: 'producer', attributes }, async (span) => {
      let stamped = args;
      try {
        stamped = stampArguments(args, stampWith(captureContext(), this.opts?.defaultJobOptions));
      } catch {
        // The arguments are not jobs, and BullMQ says so.
      }
      const added = (await context.with(quiet(context.active()), add, this, ...stamped)) as Job | undefined;
      if (added?.id) span.setAttribute('messaging.message.id', added.id);
      return added;
    });
  };
}

/** A repeating job hands its options on to each next run, which would make one endless trace. */
function stampWith(carrier: Carrier, defaults: JobOptions | undefined): Stamp {
  const metadata = JSON.stringify(carrier);
  return (options) => {
    const { repeat, telemetry } = { ...defaults, ...options };
    if (repeat || telemetry?.omitContext || telemetry?.metadata) return options;
    return { ...options, telemetry: { ...telemetry, metadata } };
  };
}

function processing(handle: Method): Method {
  return async function (...args) {
    const job = args[0] as Job;
    const labels = labelsOf('process', this.name);
    const attributes = {
      ...labels,
      'messaging.message.id': job.id,
      'messaging.bullmq.job.name': job.name,
      'messaging.bullmq.job.attempts_made': job.attemptsMade,
    };
    const carrier = carrierOf(job);
    const origin = job.repeatJobKey || job.opts?.repeat ? { link: carrier } : { parent: carrier };
    const startedAt = performance.now();
    let postponed: Error | undefined;
    try {
      const result = await withSpan(
        `process ${this.name}`,
        { kind: 'consumer', attributes, ...origin },
        async () => {
          handled.set(job, context.active());
          try {
            return await handle.apply(this, args);
          } catch (error) {
            if (isPostponement(error)) return void (postponed = error);
            noteFailure(error, labels);
            throw error;
          }
        },
      );
      if (postponed) throw postponed;
      return result;
    } finally {
      processDuration.record((performance.now() - startedAt) / 1000, labels);
    }
  };
}

function isPostponement(error: unknown): error is Error {
  return error instanceof Error && (POSTPONED.test(error.name) || POSTPONED.test(error.message));
}

const noteFailure = contained('Recording a failed job', (error: unknown, labels: Labels): void => {
  labels['error.type'] = errorType(error);
  recordError(error);
});

function carrierOf(job: Job): Carrier {
  try {
    return { ...(JSON.parse(job.opts?.telemetry?.metadata ?? '{}') as Carrier) };
  } catch {
    // Another tracer has put its own format there.
    return {};
  }
}

function polling(run: Method): Method {
  return function (...args) {
    return context.with(quiet(ROOT_CONTEXT), run, this, ...args);
  };
}

/** A listener for `completed` or `failed` runs in its job's trace. */
function emitting(emit: Method): Method {
  return function (...args) {
    const hidden = context.active().getValue(HIDDEN) as Context | undefined;
    if (!hidden) return emit.apply(this, args);
    return context.with(handled.get(args[1] as object) ?? hidden, emit, this, ...args);
  };
}

function labelsOf(operation: 'send' | 'process', queue: string | undefined): Labels {
  return {
    'messaging.system': 'bullmq',
    'messaging.operation.name': operation,
    'messaging.operation.type': operation,
    'messaging.destination.name': queue,
  };
}
