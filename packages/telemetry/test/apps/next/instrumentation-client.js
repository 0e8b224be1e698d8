import { startBrowserTelemetry } from '@spanlab/telemetry/next/browser';

startBrowserTelemetry();
