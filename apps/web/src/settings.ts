import { z } from 'zod';

const url = z.url({ protocol: /^https?$/ }).transform((text) => text.replace(/\/+$/, ''));

const schema = z.object({
  GATEWAY_URL: url.default('http://127.0.0.1:3001'),
  PARTNERS_URL: url.default('http://127.0.0.1:3004'),
  INSPECTOR_URL: url.default('http://127.0.0.1:3005'),
  WORKSHOP_URL: url.default('http://127.0.0.1:3006'),
  // The browser opens these itself. Without one, pages leave its links out.
  JAEGER_UI_URL: url.optional(),
  LOGS_UI_URL: url.optional(),
  GRAFANA_URL: url.optional(),
  PROMETHEUS_UI_URL: url.optional(),
});

type Settings = z.infer<typeof schema>;

let parsed: Settings | undefined;

/** Read on first use, not at import, so that one build serves any environment. */
export function settings(): Settings {
  if (parsed) return parsed;
  const result = schema.safeParse(
    Object.fromEntries(Object.entries(process.env).filter(([, value]) => value)),
  );
  if (!result.success) {
    const names = result.error.issues.map((issue) => issue.path.join('.')).join(', ');
    throw new Error(`${names} must be an http or https URL, such as http://127.0.0.1:3001.`);
  }
  return (parsed = result.data);
}
