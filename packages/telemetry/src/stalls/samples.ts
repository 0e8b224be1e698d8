import { context, trace, type Context, type Span } from '@opentelemetry/api';
import { currentRequest } from '../requests/request-state.js';
import { firstAppFrame } from '../spans/callers.js';

const MOST_FRAMES = 30;
const LEAST_RUNNING_SHARE = 0.7;
/** Samples that were asked for while the thread had no processor are all taken at once, and weigh less than this. */
const LEAST_WEIGHT_MS = 3;

/** Where the main thread was at one moment of a stall. */
export interface Sample {
  /** The time since the sample before, which this one stands for. */
  weightMs: number;
  /** Whether the thread spent much of that time waiting: for a processor, for the garbage collector or in a call. */
  hasWaited: boolean;
  active: Context;
  /** The request's span, or outside a request the active one. */
  span: Span | undefined;
  /** Its stack is turned into text only if it is reported. */
  place: { stack?: string };
}

export interface Culprit extends Pick<Sample, 'active' | 'span'> {
  stack: string;
}

/** Runs inside the blocked code. `from` and the frames above it are left out. */
export function takeSample(
  weightMs: number,
  runningShare: number,
  from: (...args: never[]) => unknown,
): Sample {
  const place = {};
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = MOST_FRAMES;
  Error.captureStackTrace(place, from);
  Error.stackTraceLimit = stackTraceLimit;
  const active = context.active();
  return {
    weightMs,
    hasWaited: runningShare < LEAST_RUNNING_SHARE,
    active,
    span: currentRequest(active)?.span ?? trace.getSpan(active),
    place,
  };
}

/** The frames, without the heading and the expression that the lookout had evaluated. */
export function stackOf({ place }: Sample): string {
  return String(place.stack).split('\n').slice(2).join('\n');
}

/**
 * The code that held the loop, if one request or job took most of the sampled time. When many short callbacks
 * add up to a stall, none of them is to blame.
 */
export function culpritIn(samples: Sample[], leastMs: number): Culprit | undefined {
  // The event loop's own frames mean that the sample was taken only after the blocking call had returned.
  const placed = samples
    .map((sample) => ({ ...sample, stack: stackOf(sample) }))
    .filter(({ stack }) => /^\s+at (?!(?:.*\()?(?:node:|<anonymous>))/m.test(stack));
  const guilty = heaviest(placed, ({ span, stack }) => span ?? functionIn(stack));
  if (weightOf(guilty) < leastMs || weightOf(guilty) <= weightOf(samples) / 2) return undefined;
  // On a busy machine the lookout is late too, and one sample may stand for much that it did not see.
  const seen = guilty.filter(({ weightMs }) => weightMs >= LEAST_WEIGHT_MS);
  if (seen.length < 2 && seen.every(({ hasWaited, stack }) => hasWaited && !/Sync \(/.test(stack)))
    return undefined;
  return heaviest(guilty, ({ stack }) => functionIn(stack)).at(-1);
}

function functionIn(stack: string): string {
  const frame = firstAppFrame(stack);
  return `${frame?.['code.file.path']} ${frame?.['code.function.name']}`;
}

function heaviest<T extends Sample>(samples: T[], keyOf: (sample: T) => unknown): T[] {
  return [...Map.groupBy(samples, keyOf).values()].sort((a, b) => weightOf(b) - weightOf(a))[0] ?? [];
}

function weightOf(samples: Sample[]): number {
  return samples.reduce((sum, { weightMs }) => sum + weightMs, 0);
}
