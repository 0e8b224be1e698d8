import { fact } from '../../conventions/attributes.js';
import { addressOf } from '../../conventions/url.js';
import type { Span } from '../../model.js';
import { endOf, type SpanNode } from '../../trace/tree.js';
import { counted, quoted } from '../../wording.js';
import type { Rule } from '../rule.js';

const SAME_MOMENT_MS = 2;

/** Ignores an ORM's span around its driver's, and an export that was sent again. */
export const duplicateSpan: Rule = {
  id: 'duplicate-span',
  severity: 'warning',
  lab: 'sentry-conflict',
  thresholds: {},
  *find({ traces }) {
    for (const node of traces.flatMap((trace) => trace.nodes)) {
      if (node.children.length === 0) continue;
      for (const [first, second] of twinsBelow(node)) {
        const { service, kind } = first.span;
        const scopes = [
          ...new Set([first, second].map(({ span }) => span.scope || 'an unnamed tracer')),
        ].sort();
        yield {
          service,
          key: `${kind} ${scopes.join(' ')}`,
          nodes: [first, second],
          count: 1,
          summary: (count) =>
            `Two spans record the same ${kind === 'server' ? 'incoming request' : 'outgoing call'}, ${counted(count, 'time')}: ${quoted(first.span.name)}, ` +
            (scopes.length > 1
              ? `by ${scopes.map(quoted).join(' and by ')}.`
              : `twice by ${quoted(scopes.join())}.`),
          fix: 'Start one SDK, once, and keep one instrumentation for each library. Sentry, APM agents and some frameworks bring their own.',
        };
      }
    }
  },
};

function twinsBelow(node: SpanNode): [SpanNode, SpanNode][] {
  const twins: [SpanNode, SpanNode][] = [];
  const alike: SpanNode[] = [];
  let before: SpanNode | undefined;
  for (const child of node.children) {
    const { span } = child;
    if (span.kind !== 'server' && span.kind !== 'client') continue;
    if (span.kind === node.span.kind) alike.push(child);
    // Side by side from one instrumentation, they are two real calls.
    if (
      before &&
      before.span.scope !== span.scope &&
      coincide(before.span, span) &&
      sameWork(before.span, span)
    ) {
      twins.push([before, child]);
    }
    before = child;
  }
  // A span around several attempts is their sum, and no copy.
  const only = alike.length === 1 ? alike[0] : undefined;
  const nested = only && !only.span.parentIsRemote && only.span.startMs <= endOf(node.span);
  if (nested && sameWork(node.span, only.span)) twins.push([node, only]);
  return twins;
}

function coincide(a: Span, b: Span): boolean {
  const slackMs = Math.min(SAME_MOMENT_MS, a.durationMs / 2);
  return Math.abs(a.startMs - b.startMs) <= slackMs && Math.abs(endOf(a) - endOf(b)) <= slackMs;
}

/** An ORM's span around its driver's has another name, and is a layer, not a copy. */
function sameWork(a: Span, b: Span): boolean {
  if (a.kind !== b.kind || a.service !== b.service) return false;
  const method = fact(a, 'method');
  if (!method) return a.name === b.name && fact(a, 'statement') === fact(b, 'statement');
  return method === fact(b, 'method') && addressOf(a).path === addressOf(b).path;
}
