import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';

export type MetricsReceiver = Awaited<ReturnType<typeof receiveMetrics>>;

/** Takes OTLP metrics with their resource, which is where Prometheus gets a series' `instance` label. */
export async function receiveMetrics() {
  const latest = new Map<number, { instance: string; names: string[] }>();
  const server = createServer(async (request, response) => {
    const body: any = await json(request).catch(() => undefined); // The sender may be killed half-way.
    for (const { resource, scopeMetrics } of body?.resourceMetrics ?? []) {
      const attribute = (name: string) => resource.attributes.find(({ key }: any) => key === name)?.value;
      const names = scopeMetrics.flatMap(({ metrics }: any) => metrics.map(({ name }: any) => name));
      const pid = Number(attribute('process.pid').intValue);
      // A worker thread exports too, with the same pid and no requests.
      if (names.some((name: string) => name.startsWith('http.server'))) {
        latest.set(pid, { instance: attribute('service.instance.id')?.stringValue, names });
      }
    }
    response.setHeader('content-type', 'application/json').end('{}');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    env: {
      OTEL_EXPORTER_OTLP_METRICS_ENDPOINT: `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1/metrics`,
      OTEL_EXPORTER_OTLP_METRICS_PROTOCOL: 'http/json',
      OTEL_EXPORTER_OTLP_METRICS_COMPRESSION: 'none',
    },
    /** The instance under which a process last exported this metric. */
    instanceOf(pid: number, metric: string): string | undefined {
      const exported = latest.get(pid);
      return exported?.names.includes(metric) ? exported.instance : undefined;
    },
    close: () => void server.close(),
  };
}
