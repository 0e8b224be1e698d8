/** The workshop's pages poll for traces, so tracing them would fill the list with itself. */
export const UNTRACED_PATHS = [
  ...['/labs', '/incident', '/traces', '/metrics', '/logs', '/errors', '/map', '/alerts'],
  ...['/api/workshop', '/api/live', '/icon.svg'],
];
