import { startBrowserTelemetry } from '@spanlab/telemetry/next/browser';
import { UNTRACED_PATHS } from '@/telemetry/untraced-paths';

startBrowserTelemetry({ pageLoad: !UNTRACED_PATHS.some((path) => location.pathname.startsWith(path)) });
