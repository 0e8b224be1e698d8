import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo, Server } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { logsOf, metricsOf, outline, spansOf, type Log, type Point, type Span } from './otlp.js';

export async function listen(server: Server): Promise<string> {
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** The address of a server that has just closed. */
export async function closedUrl(): Promise<string> {
  const server = createServer();
  const url = await listen(server);
  await once(server.close(), 'close');
  return url;
}

/** Keeps every export, and reads those in OTLP's JSON form. */
export class Collector {
  url = '';
  /** The status to answer with, or `hang` to never answer. */
  answer: number | 'hang' = 200;
  answersAfterMs = 0;
  readonly received: { path: string; headers: IncomingHttpHeaders; body: Buffer }[] = [];
  readonly spans: Span[] = [];
  readonly logs: Log[] = [];
  /** The latest points of each metric. */
  readonly metrics = new Map<string, Point[]>();

  static async start(): Promise<Collector> {
    const collector = new Collector();
    const server = createServer(async (request, response) => {
      const body = await buffer(request).catch(() => undefined);
      if (!body) return;
      collector.received.push({ path: request.url!, headers: request.headers, body });
      if (collector.answer === 'hang') return;
      const isJson = request.headers['content-type'] === 'application/json';
      if (isJson && collector.answer === 200) collector.#read(JSON.parse(body.toString()));
      const { answer, answersAfterMs } = collector;
      if (answersAfterMs > 0) await setTimeout(answersAfterMs);
      response.writeHead(answer).end(isJson ? '{}' : '');
    });
    collector.url = await listen(server);
    return collector;
  }

  #read(body: unknown) {
    this.spans.push(...spansOf(body));
    this.logs.push(...logsOf(body));
    for (const [name, points] of metricsOf(body)) this.metrics.set(name, points);
  }

  named(name: string): Span[] {
    return this.spans.filter((span) => span.name === name);
  }

  span(name: string): Span {
    const [span] = this.named(name);
    if (!span) throw new Error(`No span "${name}" arrived. These did:\n${outline(this.spans).join('\n')}`);
    return span;
  }

  trace(traceId: string): Span[] {
    return this.spans.filter((span) => span.traceId === traceId);
  }

  points(name: string, where: Record<string, unknown> = {}): Point[] {
    const matches = (point: Point) =>
      Object.entries(where).every(([key, value]) => point.attributes[key] === value);
    return this.metrics.get(name)?.filter(matches) ?? [];
  }

  get bytes(): string {
    return Buffer.concat(this.received.map(({ body }) => body)).toString();
  }
}
