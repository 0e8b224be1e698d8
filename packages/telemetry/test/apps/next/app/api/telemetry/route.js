export { receiveBrowserSpans as POST } from '@spanlab/telemetry/next';
