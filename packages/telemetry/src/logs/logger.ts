import { destination, pino, stdSerializers, type Logger } from 'pino';
import { processWide } from '../process-wide.js';
import { envText, oneOf } from '../settings/environment.js';
import { createLineHandler } from './lines.js';

export const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;

/**
 * A pino logger. Each line is redacted, given the active trace's ids, written to standard output and
 * exported. It works before the start, and so do its children.
 */
export const logger: Logger = processWide('logger', () =>
  pino(
    {
      level: oneOf('LOG_LEVEL', envText('LOG_LEVEL'), LOG_LEVELS) ?? 'info',
      serializers: { err: stdSerializers.err, error: stdSerializers.err },
    },
    { write: createLineHandler(destination({ dest: 1, sync: true })) },
  ),
);
