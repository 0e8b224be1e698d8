/** The workshop's pages poll for traces, so tracing them would fill the list with itself. */
export const UNTRACED_PATHS = [
  ...['/labs', '/traces', '/metrics', '/logs', '/errors', '/map', '/alerts'],
  ...['/api/workshop', '/api/live', '/icon.svg'],
];
