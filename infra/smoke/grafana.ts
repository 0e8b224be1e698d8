import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { call, eventually, json } from './requests.ts';

interface Panel {
  title: string;
  targets?: { expr: string }[];
}

interface Results {
  results: Record<string, { frames?: { data: { values: unknown[][] } }[] }>;
}

async function hasData(grafana: string, { targets = [] }: Panel): Promise<boolean> {
  // The browser fills in a dashboard's own variables. The server fills in $__range and $__rate_interval.
  const queries = targets.map((target) => ({
    ...target,
    expr: target.expr.replace(/\$(service|instance)/g, '.*'),
    intervalMs: 5000,
    maxDataPoints: 200,
  }));
  const { results } = await json<Results>(`${grafana}/api/ds/query`, { from: 'now-15m', to: 'now', queries });
  return Object.values(results).some(({ frames = [] }) =>
    frames.some((frame) => frame.data.values[0]?.length),
  );
}

/** With no sign-in, every dashboard is there, every panel has data, and Grafana reaches Jaeger. */
export async function checkGrafana(grafana: string): Promise<void> {
  await eventually(async () => void (await call(`${grafana}/api/datasources/uid/jaeger/health`)));
  for (const file of readdirSync(new URL('../grafana/dashboards', import.meta.url))) {
    const uid = basename(file, '.json');
    const { dashboard } = await json<{ dashboard: { panels: Panel[] } }>(
      `${grafana}/api/dashboards/uid/${uid}`,
    );
    for (const panel of dashboard.panels.filter(({ targets }) => targets)) {
      await eventually(async () =>
        assert.ok(await hasData(grafana, panel), `${uid}: "${panel.title}" has no data`),
      );
    }
  }
}
