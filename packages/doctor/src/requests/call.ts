import { fact, statusOf } from '../conventions/attributes.js';
import { maskIds } from '../conventions/identifiers.js';
import { isMarkedFailed, isStep } from '../conventions/roles.js';
import {
  isBatchOperation,
  isCursorOperation,
  operationEffect,
  readStatement,
  type Statement,
  verbOf,
} from '../conventions/statement.js';
import { addressOf } from '../conventions/url.js';
import type { Span } from '../model.js';
import type { SpanNode } from '../trace/tree.js';

/** One round trip to a database or to another service. */
export interface Call extends Pick<Statement, 'effect' | 'paging' | 'subject'> {
  node: SpanNode;
  /** The outermost span that wraps this call alone, such as Prisma's operation; else `node`. */
  wrapper: SpanNode;
  /** `call` is HTTP or RPC. `unknown` is a client span that follows no convention. */
  type: 'query' | 'call' | 'message' | 'unknown';
  /** What is asked, with the values taken out. Fit to show. */
  shape: string;
  /** Equal shapes surely mean equal code. Not so for a POST, whose body is unseen. */
  precise: boolean;
  /** A wider shape, in which names as well as ids may differ. */
  family: string;
  /** Between the two: the route, where it is known, and the names in the query string. */
  endpoint: string;
  batch: boolean;
  /** Equal only for calls that surely ask the same thing. */
  identity?: string;
  /** It failed, or it repeats one that did. */
  retry: boolean;
}

type Traits = Statement & Pick<Call, 'precise'>;

/** The queries read so far, by text and then by name. Most recur, and reading one costs more than all else about a span. */
export type Statements = Map<string, Map<string, Traits>>;

/** Queries with their values written in never recur. */
const MAX_STATEMENTS = 10_000;
/** The Java agent writes every list of values as `(?)`. */
const SHORTENS_LISTS = /^io\.opentelemetry\./;
const SIGNATURE = /^(?:_|ts|timestamp|nonce|sig|signature|x-amz-[\w-]+)=/i;
const PAGE_PARAMETER =
  /(?:^|&)[$_]?(?:page(?:[_-]?(?:token|number|no)|\[\w+\]|%5B\w+%5D)?|offset|cursor|after|before|skip|start(?:ing)?(?:[_-]?(?:at|after|index))?|marker|since|(?:next|continuation)[_-]?token|partNumber)=/i;
const PARAMETER_KEY =
  /^db\.(?:query\.parameter\.|operation\.parameter\.|postgresql\.values$|statement\.parameters$)/;
const SHORTEST_PARAMETER_KEY = 'db.query.parameter.'.length;

/** Not BEGIN, COMMIT, a ping or the like. */
export function movesData({ effect }: Call): boolean {
  return effect === 'read' || effect === 'write';
}

export function isDataQuery(call: Call): boolean {
  return call.type === 'query' && movesData(call);
}

export function callOf(node: SpanNode, statements: Statements): Call | undefined {
  const { span } = node;
  if (span.kind !== 'client' && span.kind !== 'internal') return undefined;
  const text = fact(span, 'statement');
  if (text || fact(span, 'dbSystem')) {
    return isStep(span) ? undefined : queryOf(node, text, statements);
  }
  if (span.kind !== 'client') return undefined;
  if (fact(span, 'rpcMethod')) return rpcCallOf(node);
  return fact(span, 'method') ? httpCallOf(node) : undefined;
}

/** A message, or a client span that `callOf` makes nothing of. */
export function otherCallOf(node: SpanNode): Call | undefined {
  const { span } = node;
  if ((span.kind !== 'client' && span.kind !== 'producer') || isStep(span)) return undefined;
  const destination = fact(span, 'destination');
  const operation = fact(span, 'messagingOperation');
  // Receiving and settling are a consumer's business, and `create` only prepares a message for a batch.
  if (operation && !/^(?:send|publish)/.test(operation)) return undefined;
  const shape = maskIds(destination || span.name);
  const verb = verbOf(span.name);
  return {
    node,
    wrapper: node,
    type: destination || span.kind === 'producer' ? 'message' : 'unknown',
    shape,
    precise: false,
    family: shape,
    endpoint: shape,
    identity: undefined,
    effect: operationEffect(verb),
    paging:
      isCursorOperation(verb) || /(?:\b|_)page|Page|[cC]hunk|[pP]oll/.test(shape) ? 'surely' : undefined,
    subject: undefined,
    batch: isBatchOperation(span.name) || Number(span.attributes['messaging.batch.message_count']) > 1,
    retry: isMarkedFailed(span),
  };
}

function queryOf(node: SpanNode, text: string, statements: Statements): Call {
  const { span } = node;
  const operation = fact(span, 'operation');
  const label = operation ? `${operation} ${fact(span, 'collection')}`.trim() : span.name;
  let known = statements.get(text);
  if (!known && statements.size === MAX_STATEMENTS) statements.clear();
  if (!known) statements.set(text, (known = new Map<string, Traits>()));
  let traits = known.get(label);
  if (!traits) known.set(label, (traits = traitsOf(text, fact(span, 'dbSystem'), label, operation !== '')));
  const values = traits.selfContained ? '' : parametersOf(span);
  return {
    node,
    wrapper: node,
    type: 'query',
    shape: traits.shape,
    precise: traits.precise,
    family: traits.shape,
    endpoint: traits.shape,
    identity:
      text && values !== undefined
        ? `${fact(span, 'host')} ${fact(span, 'dbName')} ${text} ${values}`
        : undefined,
    effect: traits.effect,
    paging: traits.paging,
    // The first value of a page's query is that of its filter.
    subject:
      traits.subject ?? (traits.paging === 'if-in-turn' && values ? values.split('\n', 1)[0] : undefined),
    batch:
      (traits.batch === 'maybe' ? SHORTENS_LISTS.test(span.scope) : traits.batch) ||
      Number(fact(span, 'batchSize')) > 1,
    retry: isMarkedFailed(span),
  };
}

/** `label` is the operation and its collection where the span gives them, else the span's name. */
function traitsOf(text: string, system: string, label: string, namesOperation: boolean): Traits {
  const statement = text ? readStatement(text, system) : undefined;
  // A filter in JSON does not say what is done with it, or to which collection.
  const needsLabel = !statement || /^[{[]/.test(statement.shape);
  const verb = verbOf(label);
  return {
    shape: needsLabel ? `${maskIds(label)} ${statement?.shape ?? ''}`.trim() : statement.shape,
    precise: statement !== undefined,
    selfContained: statement?.selfContained === true,
    effect: statement && !(needsLabel && namesOperation) ? statement.effect : operationEffect(verb),
    paging: isCursorOperation(verb) ? 'surely' : statement?.paging,
    subject: statement?.subject,
    batch: isBatchOperation(verb) || (statement?.batch ?? false),
  };
}

function parametersOf({ attributes }: Span): string | undefined {
  let values: string | undefined;
  for (const key in attributes) {
    if (key.length >= SHORTEST_PARAMETER_KEY && PARAMETER_KEY.test(key))
      values = `${values ?? ''}${key}=${JSON.stringify(attributes[key])}\n`;
  }
  return values && !/redacted/i.test(values) ? values : undefined;
}

function httpCallOf(node: SpanNode): Call {
  const { span } = node;
  const method = fact(span, 'method').toUpperCase();
  const { host, path, query } = addressOf(span);
  const status = statusOf(span);
  const reads = method === 'GET' || method === 'HEAD';
  const masked = maskIds(path);
  const callee = node.children.find((child) => child.span.kind === 'server')?.span;
  const template = fact(span, 'urlTemplate') || (callee && fact(callee, 'route'));
  const url = fact(span, 'url');
  const whole = url !== '' && !/redacted|\*\*\*|[{}]/i.test(path + query);
  const paged = status === 206 || PAGE_PARAMETER.test(query) || /\/pages?\/\d/.test(path);
  return {
    node,
    wrapper: node,
    type: 'call',
    shape: `${method} ${host}${masked}${query && `?${maskIds(query)}`}`,
    precise: path !== '' && (reads || masked !== path),
    family: `${method} ${host}${template || masked.replace(/(?<=.\/)[^/]+$/, '{name}')}`,
    endpoint: `${method} ${host}${template || masked}${query && `?${query.replace(/=[^&]*/g, '=?')}`}`,
    identity: whole && reads ? `${method} ${url}` : undefined,
    effect: reads ? 'read' : 'write',
    paging: paged ? 'surely' : undefined,
    subject: paged ? listOf(path, query) : undefined,
    batch: /\b_?(?:bulk|batch)\b/i.test(path) || /ids=[^&]*(?:,|%2C)/i.test(query),
    // 202 asks the caller to come back, and a redirect sends it on.
    retry:
      (isMarkedFailed(span) && status !== 404) ||
      (status >= 300 && status !== 304 && status !== 404) ||
      (status === 202 && reads) ||
      Number(fact(span, 'resends')) > 0,
  };
}

/** The URL of a page without what changes from one page to the next. */
function listOf(path: string, query: string): string {
  const filters = query.split('&').filter((pair) => !PAGE_PARAMETER.test(pair) && !SIGNATURE.test(pair));
  return `${path.replace(/\/pages?\/\d+/, '')}?${filters.join('&')}`;
}

function rpcCallOf(node: SpanNode): Call {
  const { span } = node;
  const method = fact(span, 'rpcMethod');
  const verb = method.slice(method.lastIndexOf('/') + 1);
  const shape = [fact(span, 'rpcService'), method].filter(Boolean).join('/');
  return {
    node,
    wrapper: node,
    type: 'call',
    shape,
    precise: true,
    family: shape,
    endpoint: shape,
    identity: undefined,
    effect: operationEffect(verb) === 'read' ? 'read' : 'write',
    paging: /^(?:List|Scan|Query|UploadPart|Receive)/.test(verb) ? 'if-in-turn' : undefined,
    subject: undefined,
    batch: isBatchOperation(verb),
    retry: isMarkedFailed(span),
  };
}
