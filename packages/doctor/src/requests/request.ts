import { fact, isFrameworkSpan } from '../conventions/attributes.js';
import { maskIds } from '../conventions/identifiers.js';
import { isAsgiEvent, isHandlerFrame, isPageAction } from '../conventions/roles.js';
import { addressOf } from '../conventions/url.js';
import type { Span } from '../model.js';
import { sort } from '../sort.js';
import { walkCriticalPath } from '../trace/critical-path.js';
import { endOf, type SpanNode, type TraceTree } from '../trace/tree.js';
import { type Call, callOf, otherCallOf, type Statements } from './call.js';
import { CLOCK_STEP_MS } from './rounds.js';

/** What one service did for one incoming request, or for one job. */
export class Request {
  /** `root` and all below it in this service, each parent before its children. */
  readonly nodes: SpanNode[] = [];
  /** In order of start. Where instrumentations nest, only the innermost span counts. */
  readonly calls: Call[] = [];
  /** Messages, and client spans that follow no convention. In order of start. */
  readonly otherCalls: Call[] = [];
  /** Such as `GET /users/:id`, or a job's name. */
  route = '';
  /** A page load or a click in a browser. */
  readonly isPage: boolean;
  /** Nobody waits for a job, so working through many rows in turn is no fault in one. */
  readonly isJob: boolean;
  #onPath?: Map<SpanNode, number>;
  #mostAlike?: number;

  constructor(readonly root: SpanNode) {
    const { span } = root;
    this.isPage = isPageAction(span);
    const answers =
      span.kind === 'server' ||
      (span.kind === 'internal' &&
        (fact(span, 'method') !== '' || 'graphql.operation.type' in span.attributes));
    this.isJob = !answers && !this.isPage;
  }

  /** No span says anything of the work inside. */
  get isBare(): boolean {
    return this.nodes.every(
      ({ span }) =>
        span === this.root.span || isFrameworkSpan(span) || isAsgiEvent(span) || isHandlerFrame(span),
    );
  }

  get allCalls(): readonly Call[] {
    return this.otherCalls.length === 0 ? this.calls : [...this.calls, ...this.otherCalls].sort(byStart);
  }

  /** Whether the call was made before the answer went. A page goes on loading after its span has ended. */
  awaits({ node }: Call): boolean {
    return this.isPage || node.span.startMs < endOf(this.root.span);
  }

  /** No family of calls is larger than this. It lets the rules about repetition pass over most requests. */
  get mostAlike(): number {
    return (this.#mostAlike ??= this.calls.length - new Set(this.calls.map((call) => call.family)).size + 1);
  }

  /** How long the request's critical path stayed in these spans or below them. */
  timeIn(nodes: readonly SpanNode[]): number {
    const onPath = (this.#onPath ??= this.#measurePath());
    return nodes.reduce((sum, node) => sum + (onPath.get(node) ?? 0), 0);
  }

  shareOf(timeMs: number): number {
    return Math.min(1, timeMs / this.root.span.durationMs) || 0;
  }

  #measurePath(): Map<SpanNode, number> {
    const onPath = new Map<SpanNode, number>();
    const add = (node: SpanNode, ms: number): unknown => onPath.set(node, (onPath.get(node) ?? 0) + ms);
    walkCriticalPath(
      this.root,
      (node, _startMs, durationMs) => add(node, durationMs),
      (child) => !startsRequest(child),
    );
    for (const node of this.nodes.toReversed()) {
      if (node !== this.root && node.parent) add(node.parent, onPath.get(node) ?? 0);
    }
    return onPath;
  }
}

export function splitRequests(tree: TraceTree, statements: Statements): Request[] {
  const requests: Request[] = [];
  const byDepth: Request[] = [];
  for (const node of tree.nodes) {
    let request = startsRequest(node) ? undefined : byDepth[node.depth - 1];
    if (!request) requests.push((request = new Request(node)));
    byDepth[node.depth] = request;
    request.nodes.push(node);
  }
  for (const request of requests) {
    request.route = routeOf(request);
    findCalls(request, statements);
  }
  return requests;
}

function startsRequest({ span, parent }: SpanNode): boolean {
  if (!parent || span.kind === 'consumer') return true;
  if (parent.span.service !== span.service) return !isNamedAfterCallee(span, parent.span);
  if (span.kind !== 'server') return false;
  // Inside another server span it is a framework's layer. After one, it is a browser following a redirect.
  return parent.span.kind === 'client' || span.parentIsRemote === true || span.startMs > endOf(parent.span);
}

/** Some tracers give a client span the service name of what it calls, such as `mysql`. It is still the caller's. */
function isNamedAfterCallee(span: Span, parent: Span): boolean {
  if (span.parentIsRemote || parent.kind === 'client' || parent.kind === 'producer') return false;
  if (span.kind !== 'client' && !(span.kind === 'internal' && fact(span, 'statement'))) return false;
  if (span.resource['telemetry.sdk.language'] === 'webjs') return false;
  return span.startMs >= parent.startMs - CLOCK_STEP_MS && span.startMs <= endOf(parent);
}

/** A parent in another process may have been sampled out, or may report elsewhere. One in this process may not. */
export function hasLocalParent({ parentSpanId, parentIsRemote, kind }: Span): boolean {
  if (!parentSpanId || parentIsRemote) return false;
  return parentIsRemote === false || (kind !== 'server' && kind !== 'consumer');
}

/** The route template that a request's spans give. A framework often puts it on a span of its own. */
export function templateOf({ nodes }: Request): string {
  const routed = nodes.find(({ span }) => span.kind !== 'client' && fact(span, 'route'));
  // Go's own router has the method in its patterns.
  return routed
    ? fact(routed.span, 'route').replace(/^(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS) +/, '')
    : '';
}

function routeOf(request: Request): string {
  const { span } = request.root;
  const method = fact(span, 'method');
  if (request.isJob || !method) return maskIds(span.name);
  const named = /(?:^| )(\/[^\s?]*)/.exec(span.name)?.[1];
  return `${method} ${maskIds(templateOf(request) || named || addressOf(span).path)}`.trim();
}

function findCalls({ root, nodes, calls, otherCalls }: Request, statements: Statements): void {
  const callsBelow = new Map<SpanNode, number>();
  for (const node of nodes.toReversed()) {
    if (node === root && calls.length > 0) break;
    let count = node.children.length === 0 ? 0 : (callsBelow.get(node) ?? 0);
    const call = count === 0 ? callOf(node, statements) : undefined;
    if (call) {
      calls.push(call);
      count = 1;
    } else if (count === 0 && otherCalls.at(-1)?.node.parent !== node) {
      const other = otherCallOf(node);
      if (other) otherCalls.push(other);
    }
    if (count > 0 && node.parent && node.parent !== root)
      callsBelow.set(node.parent, (callsBelow.get(node.parent) ?? 0) + count);
  }
  for (const call of calls) {
    let outer = call.node === root ? undefined : call.node.parent;
    for (; outer && outer !== root && callsBelow.get(outer) === 1 && wraps(outer); outer = outer.parent) {
      call.wrapper = outer;
    }
  }
  sort(calls.reverse(), byStart);
  sort(otherCalls.reverse(), byStart);
}

function byStart(a: Call, b: Call): number {
  return a.node.span.startMs - b.node.span.startMs;
}

function wraps({ span }: SpanNode): boolean {
  return span.kind === 'client' || span.name.startsWith('prisma:') || fact(span, 'dbSystem') !== '';
}
