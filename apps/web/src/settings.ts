import { z } from 'zod';

const url = z
  .url({ protocol: /^https?$/, error: 'must be an http or https URL, such as http://127.0.0.1:3001' })
  .transform((text) => text.replace(/\/+$/, ''));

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
  // The address on which the stack's ports are published.
  SPANLAB_BIND: z.string().default('127.0.0.1'),
  BROWSER_SPANS: z.literal('anyone', 'must be "anyone", or unset').optional(),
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
    throw new Error(
      result.error.issues.map(({ path, message }) => `${path.join('.')} ${message}.`).join(' '),
    );
  }
  return (parsed = result.data);
}
