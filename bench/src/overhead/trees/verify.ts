import { isDeepStrictEqual } from 'node:util';
import { TAG_PREFIX } from '../app/protocol.js';
import type { MeasuredRoute } from '../plan.js';
import { countKinds, kindOf, type Kinds } from '../receiver/count.js';
import type { WireSpan } from '../receiver/decode.js';

/** What a set-up records for one request. */
export interface Tree {
  /** The spans of every request. Connection spans vary, so they are left out. */
  expected: Kinds;
  /** A typical trace: a line for each span, indented under its parent. */
  lines: string[];
}

/** Each must be below the one before it. */
const CHAINS: Record<MeasuredRoute, string[]> = {
  plain: ['request', 'inner'],
  database: ['request', 'inner', 'query'],
};
const TAG = new RegExp(` ?(${TAG_PREFIX}[a-z]+)`);

const tagOf = ({ name, detail }: WireSpan): string | undefined => TAG.exec(`${name} ${detail}`)?.[1];

/** Throws unless each tagged request has one whole trace of its own, and all have the same spans. */
export function verifyTrees(spans: WireSpan[], route: MeasuredRoute, tags: string[], samples = false): Tree {
  const traces = [...Map.groupBy(spans, ({ traceId }) => traceId).values()].filter((trace) =>
    trace.some(tagOf),
  );
  const [typical] = traces.toSorted((a, b) => a.length - b.length).slice(traces.length / 2);
  if (!typical) throw new Error(`No trace arrived for any of ${tags.length} requests.`);

  const expected = steadyKinds(typical);
  const wrong = traces.flatMap((trace) => {
    const fault =
      faultOf(trace, CHAINS[route]) ??
      (isDeepStrictEqual(steadyKinds(trace), expected)
        ? undefined
        : 'its spans differ from those of the others');
    return fault ? { fault, trace } : [];
  });
  if (wrong[0]) {
    const { fault, trace } = wrong[0];
    throw new Error(
      `${wrong.length} of ${traces.length} traces are wrong. In this one, ${fault}:\n${draw(trace, true).join('\n')}`,
    );
  }
  const traced = new Set(traces.map((trace) => trace.map(tagOf).find(Boolean)));
  if (traced.size < traces.length || (!samples && tags.some((tag) => !traced.has(tag)))) {
    throw new Error(
      `${tags.length} requests made ${traces.length} traces, of ${traced.size} different requests.`,
    );
  }
  return { expected, lines: draw(typical, false) };
}

function steadyKinds(trace: WireSpan[]): Kinds {
  const { connection, ...steady } = countKinds(trace);
  return steady;
}

function faultOf(trace: WireSpan[], chain: string[]): string | undefined {
  if (new Set(trace.flatMap((span) => tagOf(span) ?? [])).size > 1)
    return 'a span belongs to another request';
  const byId = new Map(trace.map((span) => [span.spanId, span]));
  const parentOf = (span: WireSpan): WireSpan | undefined => byId.get(span.parentSpanId ?? '');
  if (trace.filter((span) => !parentOf(span)).length > 1) return 'a span has no parent';

  const isBelow = (span: WireSpan | undefined, ancestor: WireSpan): boolean =>
    span !== undefined && (span === ancestor || isBelow(parentOf(span), ancestor));
  let above: WireSpan | undefined;
  for (const kind of chain) {
    const [span, ...more] = trace.filter((one) => kindOf(one) === kind);
    if (!span) return `the ${kind} span is missing`;
    if (more.length > 0) return `the ${kind} span is repeated`;
    if (!tagOf(span)) return `the ${kind} span does not say which request made it`;
    if (above && !isBelow(span, above)) return `the ${kind} span is not below the ${kindOf(above)} span`;
    above = span;
  }
  return undefined;
}

function draw(trace: WireSpan[], withTags: boolean): string[] {
  const ids = new Set(trace.map(({ spanId }) => spanId));
  const branch = (span: WireSpan, depth: number): string[] => {
    const tag = withTags ? tagOf(span) : undefined;
    return [
      `${'  '.repeat(depth)}${span.name.replace(TAG, '')}${tag ? ` [${tag}]` : ''}`,
      ...trace.filter((one) => one.parentSpanId === span.spanId).flatMap((one) => branch(one, depth + 1)),
    ];
  };
  return trace.filter(({ parentSpanId = '' }) => !ids.has(parentSpanId)).flatMap((root) => branch(root, 0));
}
