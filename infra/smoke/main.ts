// `node infra/smoke/main.ts`, after `docker compose up --wait`. It needs Node 24 and no install.
import assert from 'node:assert/strict';
import { checkBackends } from './backends.ts';
import { checkGrafana } from './grafana.ts';
import { buyAndAwaitDelivery } from './marketplace.ts';
import { call, json } from './requests.ts';

const at = (setting: string, port: number): string => `http://127.0.0.1:${process.env[setting] || port}`;
const gateway = at('GATEWAY_PORT', 3001);

const { players } = await json<{ players: { username: string }[] }>(`${gateway}/world/leaderboard?limit=1`);
const page = await (await call(`${at('WEB_PORT', 3000)}/leaderboard`)).text();
assert.ok(players[0] && page.includes(players[0].username), 'The leaderboard page lacks its richest player');
console.log('web shows the leaderboard');

const traceId = await buyAndAwaitDelivery(gateway);
console.log(`a purchase was delivered, in trace ${traceId}`);

await checkBackends(
  { jaeger: at('JAEGER_PORT', 16686), prometheus: at('PROMETHEUS_PORT', 9090), logs: at('LOGS_PORT', 9428) },
  traceId,
);
console.log('Jaeger, VictoriaLogs and Prometheus have its telemetry');

await checkGrafana(at('GRAFANA_PORT', 3030));
console.log('every Grafana panel has data');
