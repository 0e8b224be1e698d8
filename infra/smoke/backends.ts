import assert from 'node:assert/strict';
import { call, eventually, json } from './requests.ts';

type Urls = Record<'jaeger' | 'prometheus' | 'logs', string>;

/** A purchase has reached the trace store and the log store, and Prometheus sees every service and Alertmanager. */
export async function checkBackends({ jaeger, prometheus, logs }: Urls, traceId: string): Promise<void> {
  await eventually(async () => {
    const trace = await (await call(`${jaeger}/api/v3/traces/${traceId}`)).text();
    assert.match(trace, /credit item/, 'Jaeger lacks the end of the purchase');
  });
  await eventually(async () => {
    const lines = await (await call(`${logs}/select/logsql/query?query=trace_id:${traceId}`)).text();
    assert.ok(lines.includes(traceId), 'VictoriaLogs has no line of the purchase');
  });
  await eventually(async () => {
    const query = encodeURIComponent('min(service:instances:count) > 0');
    const { data } = await json<{ data: { result: unknown[] } }>(`${prometheus}/api/v1/query?query=${query}`);
    assert.equal(data.result.length, 1, 'A service has no metrics in Prometheus');
  });
  await eventually(async () => {
    const { data } = await json<{ data: { activeAlertmanagers: unknown[] } }>(
      `${prometheus}/api/v1/alertmanagers`,
    );
    assert.equal(data.activeAlertmanagers.length, 1, 'Prometheus knows no Alertmanager');
  });
}
