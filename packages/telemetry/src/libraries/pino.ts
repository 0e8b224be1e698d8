import { context, isSpanContextValid, logs, trace, type Attributes } from '@opentelemetry/api';
import { contained } from '../notices.js';
import { processWide } from '../process-wide.js';
import { subscribe } from '../subscribe.js';
import { requireFrom } from './app-package.js';
import type { Library } from './library.js';

type Logger = Record<symbol, unknown> & { levels: { labels: Record<number, string> } };
type AsJson = (this: Logger, fields: unknown, message: unknown, level: number, time: string) => string;
type Symbols = Record<'asJsonSym' | 'messageKeySym' | 'errorKeySym' | 'hooksSym' | 'chindingsSym', symbol>;
type Prototype = Record<symbol, AsJson | undefined>;

interface Serialising {
  instance: Logger;
  arguments: Parameters<AsJson>;
  result?: string;
}

const LINKED = Symbol.for('spanlab.pino.linked');
const SCOPE = 'pino';
const NOT_EXPORTED = ['level', 'time', 'pid', 'hostname', 'trace_id', 'span_id', 'trace_flags'];

/**
 * Adds the active span's ids to the lines of every logger of one copy of pino, and exports them. Patching the
 * prototype also reaches loggers made before the start, and those that Fastify or nestjs-pino make.
 */
export function linkPino(proto: unknown, { directory }: Library): void {
  const symbols = requireFrom(`${directory}/`)('./lib/symbols.js') as Symbols;
  // pino 5 exports the prototype, and later versions a function that makes an object from it.
  const found: unknown =
    typeof proto === 'function' ? Object.getPrototypeOf((proto as () => object)()) : proto;
  linkPrototype(found as Prototype, symbols);
}

/** Inside a bundle, pino's files are never seen to load. Since 9.10 it publishes each line, which leads to them. */
export function linkBundledPino(): void {
  const firstLines = new WeakMap<Serialising, { symbols: Symbols; bindings: unknown }>();
  subscribe<Serialising>('tracing:pino_asJson:start', (event) => {
    const { instance } = event;
    if (LINKED in instance || isOurs(instance)) return;
    const chain: object[] = [];
    for (let at: object | null = instance; at; at = Object.getPrototypeOf(at) as object | null)
      chain.push(at);
    const keys = chain.flatMap((link) => Object.getOwnPropertySymbols(link));
    const symbols = Object.fromEntries(
      keys.map((key) => [`${key.description?.slice('pino.'.length)}Sym`, key]),
    ) as Symbols;
    linkPrototype(chain.findLast((link) => Object.hasOwn(link, symbols.asJsonSym)) as Prototype, symbols);
    // This line is already past the patch, so it gets its ids as a binding.
    const bindings = instance[symbols.chindingsSym];
    firstLines.set(event, { symbols, bindings });
    instance[symbols.chindingsSym] = `${String(bindings)}${idFields()}`;
  });
  subscribe<Serialising>('tracing:pino_asJson:end', (event) => {
    const first = firstLines.get(event);
    if (!first) return;
    event.instance[first.symbols.chindingsSym] = first.bindings;
    if (event.result) exportLine(event.instance, first.symbols, event.result, event.arguments[2]);
  });
}

function linkPrototype(prototype: Prototype, symbols: Symbols): void {
  const asJson = prototype[symbols.asJsonSym];
  if (!asJson) throw new Error('this version of pino has no asJson');
  if (LINKED in prototype) return;
  Object.defineProperty(prototype, LINKED, { value: true });

  const link = contained('Linking a pino line', (logger: Logger, line: string, level: number) => {
    if (isOurs(logger)) return line;
    exportLine(logger, symbols, line, level);
    return withIds(line);
  });
  prototype[symbols.asJsonSym] = function (fields, message, level, time) {
    const line = asJson.call(this, fields, message, level, time);
    return link(this, line, level) ?? line;
  };
}

/** This package's logger, and its children, do both jobs themselves. */
function isOurs(logger: object): boolean {
  const ours = processWide<object | undefined>('logger', () => undefined);
  return ours !== undefined && (ours === logger || Object.prototype.isPrototypeOf.call(ours, logger));
}

/** A line that has a `trace_id` of the app's own is left alone. */
function withIds(line: string): string {
  const [fields, end] = [idFields(), line.lastIndexOf('}')];
  if (!fields || end < 2 || line.includes('"trace_id":')) return line;
  return line.slice(0, end) + fields + line.slice(end);
}

function idFields(): string {
  const ids = trace.getSpanContext(context.active());
  if (!ids || !isSpanContextValid(ids)) return '';
  return `,"trace_id":"${ids.traceId}","span_id":"${ids.spanId}","trace_flags":"0${ids.traceFlags.toString(16)}"`;
}

function exportLine(logger: Logger, symbols: Symbols, line: string, level: number): void {
  const exporter = logs.getLogger(SCOPE);
  // pino's levels are 10, 20 … 60. OpenTelemetry's are 1, 5 … 21.
  const severityNumber = Math.min(Math.max(Math.floor((level - 10) * 0.4) + 1, 1), 24);
  if (!exporter.enabled({ severityNumber })) return;
  // An app may use this hook to mask its lines.
  const hooks = logger[symbols.hooksSym] as { streamWrite?(line: string): string } | undefined;
  const fields = parse(hooks?.streamWrite?.(line) ?? line);
  const messageKey = (logger[symbols.messageKeySym] as string | undefined) ?? 'msg';
  const errorKey = (logger[symbols.errorKeySym] as string | undefined) ?? 'err';

  const attributes: Record<string, unknown> = {};
  for (const key in fields)
    if (key !== messageKey && !NOT_EXPORTED.includes(key)) attributes[key] = fields[key];
  const { type, message, stack } = (fields[errorKey] ?? {}) as Record<string, unknown>;
  if (typeof stack === 'string') {
    Reflect.deleteProperty(attributes, errorKey);
    Object.assign(attributes, {
      'exception.type': type,
      'exception.message': message,
      'exception.stacktrace': stack,
    });
  }
  exporter.emit({
    severityNumber,
    severityText: logger.levels.labels[level],
    body: fields[messageKey] as string | undefined,
    attributes: attributes as Attributes,
    eventName: typeof fields['otel.event.name'] === 'string' ? fields['otel.event.name'] : undefined,
  });
}

/** A hook or a `timestamp` function can leave a line that is not JSON. */
function parse(line: string): Record<string, unknown> {
  try {
    return JSON.parse(line) as Record<string, unknown>;
  } catch {
    return { msg: line.trimEnd() };
  }
}
