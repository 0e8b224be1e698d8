import type { LoggerService } from '@nestjs/common';
import type { Level } from 'pino';
import { logger } from '../logs/logger.js';
import { plainForm } from '../redaction/plain-form.js';

const STACK_FRAME = /\n\s+at /;

/**
 * Sends Nest's own lines, and those of every `new Logger(name)`, through the package's logger.
 *
 * @example NestFactory.create(AppModule, { logger: new TelemetryLogger() })
 */
export class TelemetryLogger implements LoggerService {
  verbose(message: unknown, ...rest: unknown[]): void {
    write('trace', message, rest);
  }

  debug(message: unknown, ...rest: unknown[]): void {
    write('debug', message, rest);
  }

  log(message: unknown, ...rest: unknown[]): void {
    write('info', message, rest);
  }

  warn(message: unknown, ...rest: unknown[]): void {
    write('warn', message, rest);
  }

  error(message: unknown, ...rest: unknown[]): void {
    write('error', message, rest);
  }

  fatal(message: unknown, ...rest: unknown[]): void {
    write('fatal', message, rest);
  }
}

/** Nest passes a message, then any mix of values and a stack, and last the name of the logger. */
function write(level: Level, message: unknown, rest: unknown[]): void {
  if (!logger.isLevelEnabled(level)) return;
  const fields: Record<string, unknown> = {};
  const words: string[] = [];
  const last = rest.at(-1);
  if (typeof last === 'string' && !STACK_FRAME.test(last)) fields.context = rest.pop();
  for (const [at, part] of [message, ...rest].entries()) {
    if (part instanceof Error) fields.err = part;
    else if (Array.isArray(part)) fields.values = part;
    else if (typeof part === 'object') Object.assign(fields, part && plainForm(part));
    else if (at > 0 && typeof part === 'string' && STACK_FRAME.test(part)) fields.stack = part;
    else if (part !== undefined) words.push(String(part));
  }
  logger[level](fields, words.length > 0 ? words.join(' ') : undefined);
}
