import '@opentelemetry/api';
import { startTelemetry } from '@spanlab/telemetry';

startTelemetry();
await import('./own-api.js');
