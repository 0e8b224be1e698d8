export { TelemetryLogger } from './logger.js';
