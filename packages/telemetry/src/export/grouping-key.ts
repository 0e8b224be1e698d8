import type { Cluster } from 'node:cluster';
import type { Attributes } from '@opentelemetry/api';

const RANDOM_ID = /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[\da-f]{4}-[\da-f]{12}/;

/**
 * The URL of this process's group in a Pushgateway. The gateway never forgets a group, so the key must be the
 * same at each run: a random instance id gives way to the host's name. A URL that names its job is left alone.
 */
export function withGroupingKey(gateway: string, resource: Attributes): string {
  const url = new URL(gateway);
  const text = (key: string): string => String(resource[key] ?? '');
  const labels: [string, string][] = [];
  if (!/\/metrics\/job[/@]/.test(url.pathname)) {
    url.pathname = url.pathname.replace(/(?:\/metrics)?\/?$/, '/metrics');
    const id = text('service.instance.id').replace(resource['thread.id'] ? /\/\d+$/ : /$/, '');
    labels.push(
      ['job', [text('service.namespace'), text('service.name')].filter(Boolean).join('/')],
      ['instance', RANDOM_ID.test(id) ? text('host.name') : id],
    );
  }
  // Each of these pushes for itself, and would replace the others' metrics.
  const cluster = process.getBuiltinModule('node:cluster') as unknown as Cluster;
  labels.push(['cluster_worker', String(cluster.worker?.id ?? '')]);
  labels.push(['thread', text('thread.id')]);
  url.pathname =
    url.pathname.replace(/\/$/, '') +
    labels
      .filter(([, value]) => value)
      .map(segment)
      .join('');
  return url.href;
}

function segment([label, value]: [string, string]): string {
  if (/^\w[\w.:-]*$/.test(value)) return `/${label}/${value}`;
  return `/${label}@base64/${Buffer.from(value).toString('base64url')}`;
}
