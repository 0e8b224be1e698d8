import { z } from 'zod';

const MEBIBYTE = 1024 * 1024;

const whole = (min: number, max: number, fallback: number): z.ZodType<number> =>
  z.coerce.number().int().min(min).max(max).default(fallback);

const environment = z.object({
  HOST: z.string().default('127.0.0.1'),
  PORT: whole(0, 65_535, 3005),
  INSPECTOR_MAX_MB: whole(1, 2048, 64),
  INSPECTOR_MAX_TRACES: whole(1, 1_000_000, 20_000),
  INSPECTOR_MAX_SERIES: whole(1, 1_000_000, 20_000),
  INSPECTOR_MAX_UPLOAD_MB: whole(1, 256, 16),
});

export interface Settings {
  host: string;
  port: number;
  maxBytes: number;
  maxTraces: number;
  maxSeries: number;
  maxUploadBytes: number;
}

export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const parsed = environment.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value)));
  if (!parsed.success) {
    const faults = parsed.error.issues.map(({ path, message }) => {
      const name = String(path[0]);
      return `${name}=${JSON.stringify(env[name])} (${message})`;
    });
    throw new Error(`Correct or unset ${faults.join(' and ')}.`);
  }
  return {
    host: parsed.data.HOST,
    port: parsed.data.PORT,
    maxBytes: parsed.data.INSPECTOR_MAX_MB * MEBIBYTE,
    maxTraces: parsed.data.INSPECTOR_MAX_TRACES,
    maxSeries: parsed.data.INSPECTOR_MAX_SERIES,
    maxUploadBytes: parsed.data.INSPECTOR_MAX_UPLOAD_MB * MEBIBYTE,
  };
}
