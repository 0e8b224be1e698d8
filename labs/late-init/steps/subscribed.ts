import { startTelemetry } from '@spanlab/telemetry';
import { startApp } from '../app.js';

// Just as late as the broken file. It subscribes to what the libraries publish, so it has nothing to patch.
startTelemetry();

await startApp();
