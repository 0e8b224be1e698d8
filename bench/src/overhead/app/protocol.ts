/** What each file in `setups/` exports, beside starting its SDK: its own way to wrap a call in a span. */
export interface SetupModule {
  inSpan<T>(name: string, work: () => T): T;
  /** Exports the spans that are queued, and keeps running. */
  sendSpans(): Promise<unknown>;
  /** Exports all that is buffered, metrics too. A peer may shut down to do it. */
  flush(): Promise<unknown>;
}

export interface Usage {
  /** Of every thread, since the process began. */
  cpuMicroseconds: number;
  rssBytes: number;
  heapBytes: number;
}

/** What the benchmark asks of the app over IPC. Each is carried out, then answered with the app's `Usage`. */
export type Command = 'usage' | 'collect-garbage' | 'send-spans' | 'flush';

/** The app's first message. */
export interface Listening {
  port: number;
  usage: Usage;
}

export const ROUTES = {
  plain: { path: '/prices/7', template: '/prices/:id', span: 'price item' },
  database: { path: '/stock/7', template: '/stock/:id', span: 'count stock' },
  basket: { path: '/baskets/7', template: '/baskets/:id', span: 'price line' },
} as const;

export type RouteId = keyof typeof ROUTES;

/** A basket makes a span for each line, and the request makes one more. */
export const BASKET_LINES = 19;

/**
 * A request for `/stock/tag_abc` repeats that tag in its inner span's name and, as a table alias, in its query.
 * So each span says which request made it. Letters only, which no set-up masks.
 */
export const TAG_PREFIX = 'tag_';
