import { processWide } from './process-wide.js';

const MOST_TOPICS = 200;
const warned = processWide('warned', () => new Set<string>());

/** Writes to standard error, never to the logger: it must be seen when log export is what broke. */
export function notice(message: string): void {
  console.error(`[telemetry] ${message}`);
}

/** Warns about a topic the first time only. */
export function warnOnce(topic: string, message: string): void {
  if (warned.has(topic) || warned.size >= MOST_TOPICS) return;
  warned.add(topic);
  notice(message);
}

/** Wraps telemetry code that runs inside the app's own calls, so that a fault in it is only a warning. */
export function contained<Args extends unknown[], Result>(
  job: string,
  fn: (...args: Args) => Result,
): (...args: Args) => Result | undefined {
  return (...args) => {
    try {
      return fn(...args);
    } catch (error) {
      warnOnce(job, `${job} failed, and the app carries on: ${(error as Error | undefined)?.stack}`);
      return undefined;
    }
  };
}
