import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'yaml';
import { repoRoot } from '../paths.js';
import type { Environment } from '../types.js';

/** The parts of a service that say how its program is started. */
export interface ComposeService {
  build?: { target: string };
  command?: string[];
  environment?: Record<string, string>;
  user?: string;
  read_only?: boolean;
  /** `target[:options]` */
  tmpfs?: string[];
  mem_limit?: string;
  pids_limit?: number;
  /** `source:target[:options]`, where a source that starts with a dot is a path in the checkout. */
  volumes?: string[];
  healthcheck?: { test: string[] };
  depends_on?: Record<string, unknown>;
}

/** The services of docker-compose.yml, with `${NAME:-default}` and `${NAME:+text}` filled in from `env`. */
export async function readComposeServices(env: Environment): Promise<Record<string, ComposeService>> {
  const fill = (_key: unknown, value: unknown): unknown =>
    typeof value === 'string'
      ? value.replace(/\$\{(\w+):([-+])([^}]*)\}/g, (_all, name: string, operator: string, text: string) =>
          operator === '-' ? env[name] || text : env[name] ? text : '',
        )
      : value;
  const text = await readFile(join(repoRoot, 'docker-compose.yml'), 'utf8');
  // Through JSON, so that a value shared by an anchor is filled in once for each place.
  const plain = JSON.stringify(parse(text, { merge: true }));
  return (JSON.parse(plain, fill) as { services: Record<string, ComposeService> }).services;
}
