import { startBrowserTelemetry } from '@spanlab/telemetry/next/browser';
import { UNTRACED_PATHS } from '@/telemetry/untraced-paths';

// The layout says so where the server would refuse them.
if (document.documentElement.dataset.browserSpans !== 'off')
  startBrowserTelemetry({ pageLoad: !UNTRACED_PATHS.some((path) => location.pathname.startsWith(path)) });
