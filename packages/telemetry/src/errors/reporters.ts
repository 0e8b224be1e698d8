import { contained } from '../notices.js';
import { processWide } from '../process-wide.js';

/** An error tracker. */
export interface ErrorReporter {
  /** Called once for each error, with the failing span active. */
  report(error: unknown): void;
  flush(): Promise<unknown>;
}

const reporters = processWide('reporters', () => new Map<string, ErrorReporter>());

/** Registers a tracker. A second one of the same name takes the place of the first. */
export function setErrorReporter(name: string, reporter: ErrorReporter): void {
  reporters.set(name, reporter);
}

export const sendToReporters = contained('Reporting an error', (error: unknown): void => {
  for (const reporter of reporters.values()) reporter.report(error);
});

export function flushReporters(): Promise<unknown> {
  return Promise.allSettled([...reporters.values()].map(async (reporter) => reporter.flush()));
}
