import { fact, statusOf } from '../conventions/attributes.js';
import { maskIds } from '../conventions/identifiers.js';
import {
  isBatchOperation,
  isCursorOperation,
  operationEffect,
  readStatement,
  type Statement,
} from '../conventions/statement.js';
import { addressOf } from '../conventions/url.js';
import type { Span } from '../model.js';
import type { SpanNode } from '../trace/tree.js';

/** One round trip to a database or to another service. */
export interface Call extends Pick<Statement, 'effect' | 'paging' | 'batch'> {
  node: SpanNode;
  /** The outermost span that wraps this call alone, such as Prisma's operation; else `node`. */
  wrapper: SpanNode;
  type: 'query' | 'call';
  /** What is asked, with the values taken out. Fit to show. */
  shape: string;
  /** Equal shapes surely mean equal code. Not so for a POST, whose body is unseen. */
  precise: boolean;
  /** A wider shape, in which names as well as ids may differ. */
  family: string;
  /** Equal only for calls that surely ask the same thing. */
  identity?: string;
  /** It failed, or it repeats one that did. */
  retry: boolean;
}

type Traits = Pick<Call, 'shape' | 'precise' | 'effect' | 'paging' | 'batch'> &
  Pick<Statement, 'selfContained'>;

/** The queries read so far, by text and then by name. Most recur, and reading one costs more than all else about a span. */
export type Statements = Map<string, Map<string, Traits>>;

const ACQUIRE =
  /pool\W?(?:connect|acquire)|(?:DataSource|pool)[. ]getConnection$|^prisma:engine:connection$|^(?:db\W)?acquire(?:\Wconnection)?$/i;
const CONNECT = /(?:^|[\s.:_-])connect$|^sql\.(?:rows|conn\.reset_session|conn\.prepare)$|^prepare /i;
const PAGE_PARAMETER =
  /(?:^|&)[$_]?(?:page(?:[_-]?(?:token|number|no)|\[\w+\]|%5B\w+%5D)?|offset|cursor|after|before|skip|start(?:ing)?(?:[_-]?(?:at|after|index))?|marker|since|(?:next|continuation)[_-]?token|partNumber)=/i;
const PARAMETER_KEY =
  /^db\.(?:query\.parameter\.|operation\.parameter\.|postgresql\.values$|statement\.parameters$)/;
const SHORTEST_PARAMETER_KEY = 'db.query.parameter.'.length;

/** A span that waits for a connection from a pool. */
export function isAcquire(span: Span): boolean {
  return span.kind !== 'server' && ACQUIRE.test(span.name);
}

/** A query other than BEGIN, COMMIT and the like. */
export function isDataQuery({ type, effect }: Call): boolean {
  return type === 'query' && (effect === 'read' || effect === 'write');
}

export function callOf(node: SpanNode, statements: Statements): Call | undefined {
  const { span } = node;
  if (span.kind !== 'client' && span.kind !== 'internal') return undefined;
  const text = fact(span, 'statement');
  if (text || fact(span, 'dbSystem')) {
    return isAcquire(span) || CONNECT.test(span.name) ? undefined : queryOf(node, text, statements);
  }
  if (span.kind !== 'client') return undefined;
  if (fact(span, 'rpcMethod')) return rpcCallOf(node);
  return fact(span, 'method') ? httpCallOf(node) : undefined;
}

function queryOf(node: SpanNode, text: string, statements: Statements): Call {
  const { span } = node;
  const operation = fact(span, 'operation');
  const label = operation ? `${operation} ${fact(span, 'collection')}`.trim() : span.name;
  let known = statements.get(text);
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
    identity:
      text && values !== undefined
        ? `${fact(span, 'host')} ${fact(span, 'dbName')} ${text} ${values}`
        : undefined,
    effect: traits.effect,
    paging: traits.paging,
    batch: traits.batch || Number(fact(span, 'batchSize')) > 1,
    retry: span.status === 'error',
  };
}

/** `label` is the operation and its collection where the span gives them, else the span's name. */
function traitsOf(text: string, system: string, label: string, namesOperation: boolean): Traits {
  const statement = text ? readStatement(text, system) : undefined;
  // A filter in JSON does not say what is done with it, or to which collection.
  const needsLabel = !statement || /^[{[]/.test(statement.shape);
  const verb = /\w*/.exec(label)?.[0] ?? '';
  return {
    shape: needsLabel ? `${maskIds(label)} ${statement?.shape ?? ''}`.trim() : statement.shape,
    precise: statement !== undefined,
    selfContained: statement?.selfContained === true,
    effect: statement && !(needsLabel && namesOperation) ? statement.effect : operationEffect(verb),
    paging: isCursorOperation(verb) ? 'surely' : statement?.paging,
    batch: statement?.batch === true || isBatchOperation(verb),
  };
}

function parametersOf({ attributes }: Span): string | undefined {
  let values: string | undefined;
  for (const key in attributes) {
    if (key.length >= SHORTEST_PARAMETER_KEY && PARAMETER_KEY.test(key))
      values = `${values ?? ''}${key}=${JSON.stringify(attributes[key])}`;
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
  return {
    node,
    wrapper: node,
    type: 'call',
    shape: `${method} ${host}${masked}${query && `?${maskIds(query)}`}`,
    precise: path !== '' && (reads || masked !== path),
    family: `${method} ${host}${template || masked.replace(/(?<=.\/)[^/]+$/, '{name}')}`,
    identity: whole && reads ? `${method} ${url}` : undefined,
    effect: reads ? 'read' : 'write',
    paging: status === 206 || PAGE_PARAMETER.test(query) || /\/pages?\/\d/.test(path) ? 'surely' : undefined,
    batch: /\b_?(?:bulk|batch)\b/i.test(path) || /ids=[^&]*(?:,|%2C)/i.test(query),
    // 202 asks the caller to come back, and a redirect sends it on.
    retry:
      span.status === 'error' ||
      (status >= 300 && status !== 304 && status !== 404) ||
      (status === 202 && reads) ||
      Number(fact(span, 'resends')) > 0,
  };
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
    effect: operationEffect(verb) === 'read' ? 'read' : 'write',
    paging: /^(?:List|Scan|Query|UploadPart|Receive)/.test(verb) ? 'if-in-turn' : undefined,
    batch: isBatchOperation(verb),
    retry: span.status === 'error',
  };
}
