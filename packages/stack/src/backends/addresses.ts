import { StackError } from '../errors.js';
import { configuredPort, freePort, LOOPBACK } from '../processes/ports.js';
import type { Environment } from '../types.js';

/** Every port that the four programs listen on in compose. Those that compose publishes have a setting. */
const LISTENERS: Record<string, string | undefined> = {
  'jaeger:16686': 'JAEGER_PORT',
  'jaeger:4317': 'OTLP_GRPC_PORT',
  'jaeger:4318': 'OTLP_HTTP_PORT',
  'jaeger:16685': undefined,
  'jaeger:13133': undefined,
  'jaeger:8888': undefined,
  'jaeger:8889': undefined,
  'jaeger:8890': undefined,
  'prometheus:9090': 'PROMETHEUS_PORT',
  'alertmanager:9093': 'ALERTMANAGER_PORT',
  'victoria-logs:9428': 'LOGS_PORT',
};

/** From an address in compose, such as `jaeger:4318`, to its stand-in on loopback. */
export type Addresses = Map<string, string>;

export async function chooseAddresses(
  inspectorUrl: string,
  freePorts: boolean,
  env: Environment,
): Promise<Addresses> {
  const addresses: Addresses = new Map([['inspector:3005', new URL(inspectorUrl).host]]);
  for (const [address, setting] of Object.entries(LISTENERS)) {
    const usual = Number(address.split(':')[1]);
    const port = setting && !freePorts ? await configuredPort(setting, usual, env) : await freePort();
    addresses.set(address, `${LOOPBACK}:${port}`);
  }
  return addresses;
}

/** Rewrites the compose addresses in one of `service`'s files or flags. Any other host stays as it is. */
export function moveToLoopback(text: string, service: string, addresses: Addresses): string {
  const pattern = /(?<![\w.-])(0\.0\.0\.0|jaeger|prometheus|alertmanager|victoria-logs|inspector):(\d+)/g;
  return text.replace(pattern, (written, host: string, port: string) => {
    const local = addresses.get(`${host === '0.0.0.0' ? service : host}:${port}`);
    if (local) return local;
    throw new StackError(
      `The settings of ${service} name ${written}. Add that port to LISTENERS in packages/stack/src/backends/addresses.ts.`,
    );
  });
}
