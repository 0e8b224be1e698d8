import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import type { Stack } from '@spanlab/stack';

/** What `start` prints once everything is ready. */
export function banner({ urls, backendUrls, dir }: Stack, share: boolean, seconds: number): string {
  const rows: [label: string, address: string | undefined][] = [
    ['Marketplace', urls.web],
    ['Labs', `${urls.web}/labs`],
    ['Traces', `${urls.web}/traces`],
    ['API', `${urls.gateway}/api-docs`],
    ['OTLP', backendUrls.otlp ?? urls.inspector],
    ['Jaeger', backendUrls.jaeger],
    ['Prometheus', backendUrls.prometheus],
    ['Alertmanager', backendUrls.alertmanager],
    ['VictoriaLogs', backendUrls.logs && `${backendUrls.logs}/select/vmui/`],
    ...(share ? sharedUrls(urls.web) : []).map((url): [string, string] => ['For the room', url]),
    ['Lab key', share ? join(dir, 'lab.key') : undefined],
    ['Log files', join(dir, 'logs')],
  ];
  return [
    '',
    `Spanlab is ready in ${seconds.toFixed(1)} s.`,
    '',
    ...rows.flatMap(([label, address]) => (address ? [`  ${label.padEnd(14)}${address}`] : [])),
    '',
    ...(share
      ? [
          'Anyone on this network can use the marketplace, run labs and read traces.',
          'Starting an incident needs the lab key, which is in the file above. Keep it off the projector.',
        ]
      : []),
    'Press Ctrl-C to stop.',
  ].join('\n');
}

function sharedUrls(webUrl: string): string[] {
  return Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .map(({ address }) => `http://${address}:${new URL(webUrl).port}`);
}
