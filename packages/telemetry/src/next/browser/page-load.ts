/// <reference lib="dom" />
import { trace, type Context, type Tracer } from '@opentelemetry/api';
import { onCLS, onFCP, onINP, onLCP, onTTFB, type Metric } from 'web-vitals';

/** The other two are a score and a delay, and are known only when the visitor leaves. */
const SINCE_NAVIGATION = new Set(['TTFB', 'FCP', 'LCP']);

const MILESTONES = ['requestStart', 'responseStart', 'responseEnd', 'domContentLoadedEventEnd'] as const;

/** One span from navigation to the load event, and a child for each Web Vital as it becomes known. */
export function tracePageLoad(tracer: Tracer, server: Context): void {
  const startTime = performance.timeOrigin;
  const page = tracer.startSpan(
    'page load',
    { startTime, attributes: { 'url.path': location.pathname } },
    server,
  );

  const end = (): void => {
    window.removeEventListener('load', end);
    document.removeEventListener('visibilitychange', endIfHidden, true);
    const timing = performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming | undefined;
    for (const name of MILESTONES) if (timing?.[name]) page.addEvent(name, startTime + timing[name]);
    page.end(startTime + (timing?.loadEventStart || performance.now()));
  };
  // A visitor who gives up on a slow page is the one worth hearing from.
  const endIfHidden = (): void => void (document.visibilityState === 'hidden' && end());
  if (document.readyState === 'complete') end();
  else {
    window.addEventListener('load', end);
    document.addEventListener('visibilitychange', endIfHidden, true);
  }

  const record = ({ name, value, rating, navigationType }: Metric): void => {
    // A page that comes back from the cache was not rendered by this trace.
    if (navigationType === 'back-forward-cache') return;
    const attributes = {
      'browser.web_vital.name': name.toLowerCase(),
      'browser.web_vital.value': value,
      'browser.web_vital.rating': rating,
    };
    tracer
      .startSpan(`web vital ${name}`, { startTime, attributes }, trace.setSpan(server, page))
      .end(startTime + (SINCE_NAVIGATION.has(name) ? value : 0));
  };
  for (const observe of [onTTFB, onFCP, onLCP, onCLS, onINP]) observe(record);
}
