import { processWide } from './process-wide.js';
import { quoted } from './quoted.js';
import { live } from './settings/live.js';

const MOST_TOPICS = 200;
const warned = processWide('warned', () => new Set<string>());

/** Writes to standard error, never to the logger: it must be seen when log export is what broke. */
export function notice(message: string): void {
  try {
    console.error(`[telemetry] ${message}`);
  } catch {
    // The app has replaced `console.error` with something that throws, as some test set-ups do.
  }
}

/** Warns about a topic the first time only. */
export function warnOnce(topic: string, message: string): void {
  if (warned.has(topic) || warned.size >= MOST_TOPICS) return;
  warned.add(topic);
  notice(message);
}

/** How often each of our own jobs has thrown. The metric `telemetry.faults` reports it. */
export const faults = processWide('faults', () => new Map<string, number>());

/**
 * Wraps telemetry code that runs inside the app's own calls. Whatever it throws stops here, is counted, and is told
 * the first time. The wrapper then returns nothing.
 */
export function contained<Args extends unknown[], Result>(
  job: string,
  fn: (...args: Args) => Result,
): (...args: Args) => Result | undefined {
  return (...args) => {
    try {
      return fn(...args);
    } catch (error) {
      faults.set(job, (faults.get(job) ?? 0) + 1);
      if (faults.get(job) === 1) notice(`${job} failed, and the app carries on: ${describeFault(error)}`);
      return undefined;
    }
  };
}

/** One line: the error, and where it was thrown. */
function describeFault(error: unknown): string {
  try {
    const place = /^\s+(at .*)$/m.exec(String((error as Error | undefined)?.stack))?.[1];
    return `${quoted(live.redactor.text(String(error)))}${place ? ` ${place}` : ''}`;
  } catch {
    return 'the error cannot be read';
  }
}
