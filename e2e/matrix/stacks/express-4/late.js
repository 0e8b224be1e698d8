import './async-errors.js';
import { startTelemetry } from '@spanlab/telemetry';

startTelemetry();
