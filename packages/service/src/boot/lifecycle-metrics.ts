import { createRequire } from 'node:module';
import { counter, gauge } from '@spanlab/telemetry';

export const VERSION = (createRequire(import.meta.url)('../../package.json') as { version: string }).version;

const lifecycle = counter('app.lifecycle', { description: 'Starts and clean stops', unit: '{event}' });
const info = gauge('app.info', { description: 'Always 1; its attribute is the running version' });
const startTime = gauge('app.start_time', { description: 'When the process started', unit: 's' });

export function reportStart(): void {
  lifecycle.add(1, { event: 'start' });
  lifecycle.add(0, { event: 'stop' });
  info.observe((report) => report(1, { version: VERSION }));
  startTime.observe((report) => report(Math.round(performance.timeOrigin / 1000)));
}

export function reportStop(): void {
  lifecycle.add(1, { event: 'stop' });
}
