import { joined } from './joined.js';
import { contained } from '../../notices.js';
import type { NextOptions } from '../options.js';
import { startAlone } from './alone.js';

export { onRequestError } from '../request-error.js';

/** Beside a Node server, that server's call has already started everything. */
export function registerTelemetry<SentryOptions>(options: NextOptions<SentryOptions> = {}): void {
  if (!joined) contained('Starting telemetry', startAlone<SentryOptions>)(options);
}
