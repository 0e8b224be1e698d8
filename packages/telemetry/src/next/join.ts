import * as patches from '../libraries/patches.cjs';
import { isEnabled } from '../libraries/switches.js';
import { processWide } from '../process-wide.js';
import { applyLiveOptions } from '../settings/apply-live.js';
import { running } from '../start/running.js';
import { offerToSandbox } from './edge/host.js';
import { shareRequestSpans } from './requests.js';
import { flushBeforeNextExits } from './shutdown.js';

const ASSETS = ['/_next/static', '/_next/image', '/favicon.ico'];
const once = processWide('next joined', () => ({ done: false }));

/** What a Next server needs beyond the start, whether the preload or `instrumentation.ts` made that. */
export function joinNext(): void {
  // Sentry may have started since the last call.
  offerToSandbox();
  if (once.done) return;
  once.done = true;
  applyLiveOptions({ http: { ignorePaths: ASSETS } });
  flushBeforeNextExits();
  if (!running.pipeline) return;
  shareRequestSpans();
  // Next 15 bundles pino into App Router code.
  if (isEnabled('pino')) patches.pino().linkBundledPino();
}
