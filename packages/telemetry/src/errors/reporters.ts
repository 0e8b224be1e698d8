import { contained } from '../notices.js';
import { processWide } from '../process-wide.js';

/** Sends an error to a tracker. It is called with the failing span active. */
export type ErrorReporter = (error: unknown) => void;

const reporters = processWide('reporters', () => new Map<string, ErrorReporter>());

/** Registers a tracker. A second one of the same name takes the place of the first. */
export function setErrorReporter(name: string, reporter: ErrorReporter): void {
  reporters.set(name, contained(`Reporting an error to ${name}`, reporter));
}

export function sendToReporters(error: unknown): void {
  for (const report of reporters.values()) report(error);
}
