export { captureTelemetry, type Capture } from './capture.js';
export type { CapturedLog, CapturedPoint, CapturedSpan } from './captured.js';
