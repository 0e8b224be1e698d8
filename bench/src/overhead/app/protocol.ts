/** What each file in `setups/` exports, beside starting its SDK: its own way to wrap a call in a span. */
export interface SetupModule {
  inSpan<T>(name: string, work: () => T): T;
  /** Sends what is still buffered. */
  flush(): Promise<unknown>;
}

export interface Usage {
  /** Of every thread, since the process began. */
  cpuMicroseconds: number;
  rssBytes: number;
  heapBytes: number;
}

/** What the benchmark asks of the app over IPC. Each is carried out, then answered with the app's `Usage`. */
export type Command = 'usage' | 'collect-garbage' | 'flush';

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
