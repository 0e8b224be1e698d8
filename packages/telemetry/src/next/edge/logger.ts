import { pino, type Logger } from 'pino';
import { processWide } from '../../process-wide.js';
import { live } from '../../settings/live.js';
import { currentTraceId } from '../../spans/active-span.js';

/** The Node side's logger where there is one. Else pino's browser build, which writes to the console. */
export const logger: Logger = processWide('logger', () =>
  pino({
    browser: {
      serialize: true,
      write: (line) =>
        console.log(
          JSON.stringify({ ...(live.redactor.value('', line) as object), trace_id: currentTraceId() }),
        ),
    },
  }),
);
