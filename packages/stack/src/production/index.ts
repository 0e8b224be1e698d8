// `@spanlab/stack/production`: the tiers of docs/production.md on one Linux machine, for tests and sizing.
import { randomUUID } from 'node:crypto';
import { chmod, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../backends/programs.js';
import { StackError } from '../errors.js';
import { freePort, LOOPBACK } from '../processes/ports.js';
import type { Service } from '../processes/service.js';
import { waitFor } from '../processes/wait-for.js';
import { createTeardown } from '../teardown.js';
import type { Environment, Progress } from '../types.js';
import { startCollector, type Collector, type Overrides } from './collectors.js';
import { startOpenSearch } from './opensearch.js';
import { findNssWrapper, findOpenSearch, findRouter, SETTINGS_DIR } from './programs.js';

const SAMPLERS_HOST = 'samplers.test';

export interface Sampler extends Collector {
  /** A loopback address of its own, since DNS gives the router addresses and no ports. */
  host: string;
  queryUrl: string;
}

export interface TierOptions {
  decisionWaitSeconds: number;
  /** Laid over the files of the sampler at `host`. */
  samplerOverrides?: (host: string) => Overrides;
  env?: Environment;
  onProgress?: Progress;
}

export interface Tiers {
  /** The first two take OTLP/HTTP. */
  urls: Record<'router' | 'logs' | 'opensearch', string>;
  decisionWaitSeconds: number;
  router: Collector;
  samplers: [Sampler, Sampler];
  opensearch: Service;
  /** Makes SAMPLERS_HOST resolve to these, and waits until the router has noticed. */
  list(samplers: Sampler[]): Promise<void>;
  /** Stops everything, and deletes its data and logs. */
  stop(): Promise<void>;
}

/** Starts OpenSearch, two samplers, a router and a log collector from infra/production. Only addresses change. */
export async function startTiers(options: TierOptions): Promise<Tiers> {
  const { decisionWaitSeconds, samplerOverrides, onProgress } = options;
  if (process.platform !== 'linux') {
    throw new StackError(
      'The production tiers run only on Linux, where each sampler can have a loopback address.',
    );
  }
  // What cannot be built comes first, so that its absence does not show only after minutes of building.
  const env = { ...process.env, ...options.env };
  const install = findOpenSearch(env);
  const nssWrapper = findNssWrapper();
  const routerProgram = await findRouter(env, onProgress);
  const jaeger = await findProgram('jaeger', { env, onProgress });

  const dir = await mkdtemp(join(tmpdir(), 'spanlab-tiers-'));
  const teardown = createTeardown();
  teardown.add(1, () => rm(dir, { recursive: true, force: true }));
  function owned<T extends Service>(service: T): T {
    // Its data is about to go, and a sampler would wait for an OpenSearch that may be down.
    teardown.add(0, () => service.kill('SIGKILL').then(service.stop));
    return service;
  }

  try {
    await chmod(dir, 0o755);
    const { url: opensearchUrl, service } = await startOpenSearch(install, dir);
    const opensearch = owned(service);
    await installLogsTemplate(opensearchUrl);
    const [password, passwordFile, hostsFile] = [randomUUID(), join(dir, 'password'), join(dir, 'hosts')];
    await writeFile(passwordFile, password, { mode: 0o600 });
    const samplerPort = await freePort();

    async function startSampler(host: string): Promise<Sampler> {
      const [query, health] = [await freeAddress(host), await freeAddress(host)];
      const sampler = await startCollector({
        name: `sampler-${host}`,
        command: jaeger,
        files: ['sampler.yaml', '../jaeger/sampling-tail.yaml'],
        overrides: {
          'receivers::otlp::protocols::grpc::endpoint': `${host}:${samplerPort}`,
          'extensions::healthcheckv2::http::endpoint': health,
          'extensions::jaeger_query::http::endpoint': query,
          'extensions::jaeger_query::grpc::endpoint': await freeAddress(host),
          'exporters::prometheus::endpoint': await freeAddress(host),
          ...samplerOverrides?.(host),
        },
        env: {
          OPENSEARCH_URL: opensearchUrl,
          OPENSEARCH_PASSWORD_FILE: passwordFile,
          JAEGER_DECISION_WAIT: `${decisionWaitSeconds}s`,
        },
        dir,
        readyUrl: `http://${health}/status`,
      });
      return owned(Object.assign(sampler, { host, queryUrl: `http://${query}` }));
    }
    const samplers: Tiers['samplers'] = [await startSampler('127.0.0.2'), await startSampler('127.0.0.3')];
    const writeHosts = (listed: Sampler[]): Promise<void> =>
      writeFile(hostsFile, listed.map(({ host }) => `${host} ${SAMPLERS_HOST}\n`).join(''));
    await writeHosts(samplers);

    const [traces, logs] = [await freeAddress(), await freeAddress()];
    const router = await startCollector({
      name: 'router',
      command: routerProgram,
      files: ['router.yaml', 'disk-queue.yaml'],
      overrides: {
        'receivers::otlp::protocols::http::endpoint': traces,
        'receivers::otlp::protocols::grpc::endpoint': await freeAddress(),
        'exporters::loadbalancing::resolver::dns::port': String(samplerPort),
      },
      env: {
        SAMPLERS_HOST,
        ROUTER_QUEUE_DIR: join(dir, 'queue'),
        LD_PRELOAD: nssWrapper,
        NSS_WRAPPER_HOSTS: hostsFile,
        GODEBUG: 'netdns=cgo',
      },
      dir,
      readyUrl: `http://${traces}/v1/traces`,
    }).then(owned);
    await startCollector({
      name: 'logs',
      command: routerProgram,
      files: ['logs.yaml'],
      overrides: { 'receivers::otlp::protocols::http::endpoint': logs },
      env: { OPENSEARCH_URL: opensearchUrl, OPENSEARCH_PASSWORD: password },
      dir,
      readyUrl: `http://${logs}/v1/logs`,
    }).then(owned);

    return {
      urls: { router: `http://${traces}`, logs: `http://${logs}`, opensearch: opensearchUrl },
      decisionWaitSeconds,
      router,
      samplers,
      opensearch,
      async list(listed) {
        await writeHosts(listed);
        await waitFor(
          `the router to know of ${listed.length} samplers`,
          async () => (await router.metric('otelcol_loadbalancer_num_backends')) === listed.length,
        );
      },
      stop: teardown.run,
    };
  } catch (error) {
    await teardown.run();
    throw error;
  }
}

async function freeAddress(host: string = LOOPBACK): Promise<string> {
  return `${host}:${await freePort()}`;
}

async function installLogsTemplate(opensearchUrl: string): Promise<void> {
  const response = await fetch(`${opensearchUrl}/_index_template/spanlab-logs`, {
    method: 'PUT',
    headers: { 'content-type': 'application/json' },
    body: await readFile(join(SETTINGS_DIR, 'logs-template.json'), 'utf8'),
  });
  if (!response.ok) throw new StackError(`OpenSearch refused logs-template.json: ${await response.text()}`);
}
