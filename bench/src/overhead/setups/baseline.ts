import { pathToFileURL } from 'node:url';

const built = pathToFileURL(`${process.env.OVERHEAD_BASELINE}/packages/telemetry/dist`).href;

await import(`${built}/register.js`);

export const { flushTelemetry: flush, withSpan: inSpan } = (await import(
  `${built}/index.js`
)) as typeof import('@spanlab/telemetry');

export { sendSpans } from './our-spans.js';
