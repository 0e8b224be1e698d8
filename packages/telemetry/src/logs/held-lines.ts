import { createContextKey, SpanKind, SpanStatusCode, trace, type Context } from '@opentelemetry/api';
import type { ReadableSpan } from '@opentelemetry/sdk-trace';
import { processWide } from '../process-wide.js';
import { currentRequest } from '../requests/request-state.js';
import { live } from '../settings/live.js';

// The debug buffer. Each request and each job holds its own last lines, and they go when it does.
// A job is a consumer span, or a span that is inside no request or job.

type Write = () => void;

/** A request or a job. */
interface Work {
  readonly span: object;
  heldLines: Write[] | undefined;
  ended: boolean;
}

const MOST_CHARACTERS = 1_000_000;
const JOB = createContextKey('spanlab.telemetry.job');

/** The job of each recorded span. It also finds jobs whose context another library made. */
const jobOfSpan = processWide('jobs', () => new WeakMap<object, Work>());
/** The length of each line, and of each list of lines. */
const lengths = new WeakMap<Write | Write[], number>();

function openWork(active: Context): Work | undefined {
  const request = currentRequest(active);
  const span = trace.getSpan(active);
  const job = (span && jobOfSpan.get(span)) ?? (active.getValue(JOB) as Work | undefined);
  const work = job && !job.ended && job.span !== request?.span ? job : request;
  return work?.ended ? undefined : work;
}

/** Keeps a line until its request or job fails. Outside one, the line is dropped. */
export function holdLine(active: Context, length: number, write: Write): void {
  const work = openWork(active);
  if (!work) return;
  const held = (work.heldLines ??= []);
  held.push(write);
  lengths.set(write, length);
  let total = (lengths.get(held) ?? 0) + length;
  while (held.length > live.debugBuffer || total > MOST_CHARACTERS)
    total -= lengths.get(held.shift() as Write) ?? 0;
  lengths.set(held, total);
}

/** Writes what the active request or job has held so far. */
export function writeHeldLines(active: Context): void {
  const work = openWork(active);
  if (work) release(work, true);
}

/** Returns the context in which to run the span of `active`, which was started in `parent`. */
export function beginJob(active: Context, parent: Context, isConsumer: boolean): Context {
  const span = live.holdBelowLevel > 0 ? trace.getSpan(active) : undefined;
  if (!span || (!isConsumer && openWork(parent))) return active;
  const known = jobOfSpan.get(span);
  return active.setValue(JOB, known?.span === span ? known : newJob(span));
}

/** Takes what `beginJob` returned. A span that `recordError` has marked counts as failed too. */
export function endJob(active: Context, failed: boolean): void {
  const job = live.holdBelowLevel > 0 ? (active.getValue(JOB) as Work | undefined) : undefined;
  if (job && job.span === trace.getSpan(active)) finish(job, failed);
}

/** For the span processor, which sees only spans that are recorded. */
export function followSpanStart(span: ReadableSpan, parent: Context): void {
  if (live.holdBelowLevel === 0) return;
  const isJob = span.kind === SpanKind.CONSUMER || !openWork(parent);
  const job = isJob ? newJob(span) : jobOfSpan.get(trace.getSpan(parent) ?? span);
  if (job) jobOfSpan.set(span, job);
}

export function followSpanEnd(span: ReadableSpan): void {
  const job = live.holdBelowLevel > 0 ? jobOfSpan.get(span) : undefined;
  if (job?.span === span) finish(job, false);
}

function newJob(span: object): Work {
  return { span, heldLines: undefined, ended: false };
}

function finish(job: Work, failed: boolean): void {
  job.ended = true;
  release(job, failed || (job.span as Partial<ReadableSpan>).status?.code === SpanStatusCode.ERROR);
}

function release(work: Work, isWanted: boolean): void {
  const { heldLines = [] } = work;
  work.heldLines = undefined;
  if (isWanted) for (const write of heldLines) write();
}
