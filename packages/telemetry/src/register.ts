import { startTelemetry } from './start/start.js';

startTelemetry();
