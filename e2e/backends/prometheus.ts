import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { repoRoot } from '@spanlab/stack';
import { parse } from 'yaml';

export interface Rule {
  record?: string;
  alert?: string;
  expr: string;
  annotations?: Record<string, string>;
}

/** The contents of every YAML or JSON file in a folder under infra/. */
export function readFolder(folder: string): any[] {
  const path = join(repoRoot, 'infra', folder);
  return readdirSync(path).map((file) => parse(readFileSync(join(path, file), 'utf8')));
}

export const rules: Rule[] = readFolder('prometheus/rules').flatMap(({ groups }) =>
  groups.flatMap((group: any) => group.rules),
);

export function prometheusAt(url: string) {
  async function api(path: string, parameters: Record<string, string> = {}): Promise<any> {
    const response = await fetch(`${url}/api/v1/${path}?${new URLSearchParams(parameters)}`);
    const { status, data, error }: any = await response.json();
    if (status !== 'success') throw new Error(`${error}, for ${JSON.stringify(parameters)}`);
    return data;
  }

  const lastMinutes = () => ({ start: `${Date.now() / 1000 - 600}`, end: `${Date.now() / 1000}` });

  async function now(query: string): Promise<{ metric: Record<string, string>; value: number }[]> {
    const { result } = await api('query', { query });
    return result.map(({ metric, value }: any) => ({ metric, value: Number(value[1]) }));
  }

  /** The labels of each series that a panel of `query` would show. NaN shows nothing. */
  async function shown(query: string, instant = false): Promise<Record<string, string>[]> {
    const { result } = await (instant
      ? api('query', { query })
      : api('query_range', { query, ...lastMinutes(), step: '5' }));
    const isNumber = ([, value]: string[]) => Number.isFinite(Number(value));
    return result
      .filter(({ value, values = [value] }: any) => values.some(isNumber))
      .map(({ metric }: any) => metric);
  }

  /** Every series selector in `query`, by Prometheus's own parser. An `or` cannot hide a misspelt one from this. */
  async function selectors(query: string) {
    const found = new Set<string>();
    JSON.stringify(await api('parse_query', { query }), (_key, node) => {
      if (!['vectorSelector', 'matrixSelector'].includes(node?.type)) return node;
      found.add(`{${node.matchers.map((m: any) => m.name + m.type + JSON.stringify(m.value)).join(',')}}`);
    });
    return [...found];
  }

  return { api, lastMinutes, now, shown, selectors };
}
