import { contained } from '../notices.js';
import { processWide } from '../process-wide.js';
import { noteError } from './routes.js';

export interface ExceptionsHandlerClass {
  prototype: { next(exception: never, host: never): void };
}

const WATCHED = Symbol.for('spanlab.telemetry.watched');

export const nest = processWide('nest', () => ({ watched: false }));

/**
 * Nest catches what guards, pipes and handlers throw, and publishes nothing. Every such error passes this one
 * method on its way to the filters, whichever they are.
 */
export const watchNestExceptions = contained(
  'Watching Nest exceptions',
  ({ prototype }: ExceptionsHandlerClass) => {
    nest.watched = true;
    if (WATCHED in prototype) return;
    Object.defineProperty(prototype, WATCHED, { value: true });
    const { next } = prototype;
    prototype.next = function (exception, host) {
      noteError({ error: exception });
      return next.call(this, exception, host);
    };
  },
);
