import { destination, pino, stdSerializers, symbols, type Logger, type LogFn } from 'pino';
import { processWide } from '../process-wide.js';
import { envText, oneOf } from '../settings/environment.js';
import { createLineHandler } from './lines.js';
import { loggable } from './loggable.js';

export const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;

/**
 * A pino logger. Each line is redacted, given the active trace's ids, written to standard output and
 * exported. It works before the start, and so do its children.
 */
export const logger: Logger = processWide('logger', () =>
  pino(
    {
      level: oneOf('LOG_LEVEL', envText('LOG_LEVEL'), LOG_LEVELS) ?? 'info',
      serializers: { err: serializeError, error: serializeError },
      hooks: { logMethod },
    },
    { write: createLineHandler(destination({ dest: 1, sync: true })) },
  ),
);

/** An HTTP client's error holds its request and response. */
function serializeError(error: Error): unknown {
  return loggable(stdSerializers.err(error));
}

/** Not serializers for `req` and `res`: those would replace Fastify's, when it is given this logger. */
function logMethod(this: Logger, args: unknown[], log: LogFn): void {
  const [first] = args;
  if (typeof first === 'object' && first !== null && !isKnownToPino(first)) {
    args[0] = loggable(first, (this as unknown as Record<symbol, object>)[symbols.serializersSym]);
  }
  // With `%s`, an object is printed by its own `toString`.
  const format = typeof first === 'string' ? 0 : 1;
  if (args.length > format + 1 && typeof args[format] === 'string' && !args[format].includes('%s')) {
    for (let at = format + 1; at < args.length; at++) args[at] = loggable(args[at]);
  }
  Reflect.apply(log, this, args);
}

/** As the first argument, an error, a request or a response goes to a serializer under a key of its own. */
function isKnownToPino(first: object): boolean {
  return first instanceof Error || 'setHeader' in first || ('socket' in first && 'headers' in first);
}
