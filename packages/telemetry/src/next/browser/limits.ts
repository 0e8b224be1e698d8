/** What the server takes from a browser. The browser's SDK is set to stay inside them. */
export const LIMITS = {
  bodyBytes: 65_536,
  spansPerPost: 32,
  attributes: 32,
  events: 16,
  nameLength: 128,
  valueLength: 1024,
} as const;

export const DEFAULT_BROWSER_PATH = '/api/telemetry';

/** The browser's clock at the time of sending, in milliseconds since 1970. */
export const SENT_AT_HEADER = 'x-sent-at';
