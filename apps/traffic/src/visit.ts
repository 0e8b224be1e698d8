/** One finished request. */
export interface Exchange {
  journey: string;
  method: string;
  path: string;
  status: number;
  /** From the response's Server-Timing header. */
  traceId: string | undefined;
  ms: number;
}

export interface Target {
  gatewayUrl: string;
  /** Without it, the `pages` journey is left out. */
  webUrl?: string;
  /** Sent with every request, such as `x-lab-key`. */
  headers?: Record<string, string>;
  onExchange?: (exchange: Exchange) => void;
}

interface Call {
  body?: unknown;
  headers?: Record<string, string>;
  /** Error statuses that the journey asks for on purpose. */
  expect?: number[];
}

interface Answer {
  status: number;
  text: string;
}

export const PATIENCE_MS = 15_000;

/**
 * One visitor's requests, with the token that they hold. It sends no traceparent: like a real
 * client, it is outside the system, and each trace starts at the first service.
 */
export class Visit {
  token: string | undefined;

  constructor(
    readonly journey: string,
    readonly target: Target,
    /** A whole number from `min` to `max`, from the run's seeded generator. */
    readonly roll: (min: number, max: number) => number,
    /** Tokens that the run's visits share, by username. */
    readonly kept: Map<string, Promise<string>>,
  ) {}

  /** Calls the gateway and returns the JSON body. Throws unless the status is 2xx. */
  async api<Body>(method: string, path: string, call: Omit<Call, 'expect'> = {}): Promise<Body> {
    const { text } = await this.send(this.target.gatewayUrl, method, path, call);
    return JSON.parse(text || 'null') as Body;
  }

  /** Calls the gateway where a refusal is part of the journey, and returns the status. */
  async attempt(method: string, path: string, call: Call): Promise<number> {
    return (await this.send(this.target.gatewayUrl, method, path, call)).status;
  }

  async page(path: string): Promise<void> {
    if (!this.target.webUrl) throw new Error(`Cannot open ${path}: no webUrl was given.`);
    await this.send(this.target.webUrl, 'GET', path, {});
  }

  private async send(origin: string, method: string, path: string, call: Call): Promise<Answer> {
    const started = performance.now();
    const response = await fetch(new URL(path, origin), {
      method,
      headers: {
        ...this.target.headers,
        ...(this.token && { authorization: `Bearer ${this.token}` }),
        ...(call.body !== undefined && { 'content-type': 'application/json' }),
        ...call.headers,
      },
      body: call.body === undefined ? undefined : JSON.stringify(call.body),
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    const text = await response.text();
    const { status } = response;
    const traceId = /00-([0-9a-f]{32})-/.exec(response.headers.get('server-timing') ?? '')?.[1];
    const ms = performance.now() - started;
    this.target.onExchange?.({ journey: this.journey, method, path, status, traceId, ms });
    if (!response.ok && !call.expect?.includes(status)) {
      throw new Error(`${method} ${path} answered ${status} (trace ${traceId ?? 'unknown'})`);
    }
    return { status, text };
  }
}
