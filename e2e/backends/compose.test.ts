import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { repoRoot, runChild } from '@spanlab/stack';
import { findProgram, readComposeServices } from '@spanlab/stack/backends';
import { beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { readFolder, rules } from './prometheus.ts';

const read = (path: string) => readFileSync(join(repoRoot, path), 'utf8');

/** What the real Compose program makes of the file, with no .env and none of the shell's settings. */
async function composeConfig(settings: Record<string, string> = {}): Promise<Record<string, any>> {
  const unset = Object.fromEntries(
    [...read('docker-compose.yml').matchAll(/\$\{(\w+)/g)].map(([, name]) => [name, undefined]),
  );
  const output = await runChild({
    name: 'compose config',
    command: await findProgram('compose'),
    args: ['--env-file', '/dev/null', '--profile', 'exporters', 'config', '--format', 'json'],
    cwd: repoRoot,
    env: { ...unset, ...settings },
  });
  // A warning would precede the document, and fail here.
  return JSON.parse(output).services;
}

let services: Record<string, any>;
beforeAll(async () => void (services = await composeConfig()));

const namesWhere = (holds: (service: any) => unknown, among = services) =>
  Object.keys(among)
    .filter((name) => holds(among[name]))
    .sort();
const mounts = (service: any): any[] => (service.volumes ?? []).filter(({ type }: any) => type === 'bind');

function filesIn(path: string): string[] {
  return statSync(path).isFile() ? [path] : readdirSync(path).flatMap((name) => filesIn(join(path, name)));
}

/** All that a service is told: its flags, settings and mounted files, without comments. */
function settingsOf(service: any) {
  const settings = mounts(service).filter(({ target }) => target.startsWith('/etc/'));
  const files = settings.flatMap(({ source }) => filesIn(source));
  const texts = files
    .filter((file) => !/\/(tests|rules)\/|\.json$/.test(file))
    .map((file) => readFileSync(file, 'utf8'));
  return [...(service.command ?? []), ...Object.values(service.environment ?? {}), ...texts]
    .join('\n')
    .replace(/^\s*[#;].*$/gm, '');
}

/** The ports that a service is told to listen on, or else its image's own. */
function portsOf(name: string) {
  const told = [...settingsOf(services[name]).matchAll(/(?:0\.0\.0\.0:|listen |_PORT:-)(\d+)/g)].map(
    ([, port]) => port,
  );
  const usual: Record<string, number> = { postgres: 5432, mongo: 27_017, grafana: 3000 };
  return [...told, services[name].environment?.PORT, usual[name]].filter(Boolean).map(Number);
}

describe('what one file names exists in the others', () => {
  test('every host and port is a service that listens there', () => {
    const hosts = Object.keys(services).flatMap((name) =>
      [name, ...(services[name].networks.default?.aliases ?? [])].map((host) => [host, name]),
    );
    const listening = hosts.flatMap(([host, name]) => portsOf(name).map((port) => `${host}:${port}`));
    const named = Object.values(services).flatMap(
      (service) => settingsOf(service).match(/(?<![\w.$-])[a-z][a-z-]*:\d{4,5}\b/g) ?? [],
    );
    expect(named).toEqual(
      expect.arrayContaining(['jaeger:4318', 'inspector:3005', 'victoria-logs:9428', 'gateway:3001']),
    );
    expect(
      named.filter((address) => !listening.includes(address) && !address.startsWith('localhost:')),
    ).toEqual([]);
  });

  test('every published or health-checked port has a listener', () => {
    for (const [name, { ports = [], healthcheck }] of Object.entries(services)) {
      const checked = String(healthcheck?.test).match(/(?<=127\.0\.0\.1[:/])\d+/g) ?? [];
      const used = [...ports.map(({ target }: any) => target), ...checked.map(Number)];
      expect(portsOf(name), name).toEqual(expect.arrayContaining(used));
    }
  });

  test('links for the browser follow the ports that are published', async () => {
    const moved = await composeConfig({
      JAEGER_PORT: '1001',
      LOGS_PORT: '1002',
      GRAFANA_PORT: '1003',
      SPANLAB_PUBLIC_HOST: 'stage',
    });
    const at = (name: string) => `http://stage:${moved[name].ports[0].published}`;
    expect(moved.web.environment).toMatchObject({
      JAEGER_UI_URL: at('jaeger'),
      LOGS_UI_URL: 'http://stage:1002',
      GRAFANA_URL: at('grafana'),
    });
    expect(moved.balancer.ports).toContainEqual(expect.objectContaining({ published: '1002', target: 9428 }));
    expect(moved.grafana.environment.JAEGER_UI_URL).toBe('http://stage:1001');
  });

  test.each([{}, { SPANLAB_SAMPLING: 'tail', VENDOR_OTLP_URL: 'http://127.0.0.1:1' }])(
    'every file under /etc is mounted, with %j',
    async (settings) => {
      const found = Object.values(await composeConfig(settings)).flatMap((service) => {
        expect(mounts(service).filter(({ source, read_only }) => !existsSync(source) || !read_only)).toEqual(
          [],
        );
        return (settingsOf(service).match(/\/etc\/[\w./-]+/g) ?? []).map((path) => ({
          path,
          exists: mounts(service).some(
            ({ source, target }) => path.startsWith(target) && existsSync(source + path.slice(target.length)),
          ),
        }));
      });
      expect(found.length).toBeGreaterThan(5);
      expect(found.filter(({ exists }) => !exists)).toEqual([]);
    },
  );

  test('every data source uid is provisioned, with that type', () => {
    const text = read('infra/grafana/provisioning/datasources/datasources.yml');
    const provisioned = parse(text).datasources.map(({ type, uid }: any) => ({ type, uid }));
    const used: unknown[] = [...text.matchAll(/datasourceUid: (\w+)/g)].map(([, uid]) => ({
      type: 'jaeger',
      uid,
    }));
    JSON.stringify(readFolder('grafana/dashboards'), (key, value) =>
      key === 'datasource' ? used.push(value) : value,
    );
    expect(used.length).toBeGreaterThan(50);
    for (const source of used) expect(provisioned).toContainEqual(source);
  });

  test('every alert that Alertmanager names has a rule', () => {
    const named = read('infra/alertmanager/alertmanager.yml').match(/(?<=alertname!?=")\w+/g)!;
    expect(rules.map(({ alert }) => alert)).toEqual(expect.arrayContaining(named));
  });

  test('ServiceDown watches every service that sends telemetry', () => {
    const watched = rules
      .find(({ record }) => record === 'service:instances:count')!
      .expr.match(/(?<="service", ")\w+/g)!;
    expect(watched.sort()).toEqual(namesWhere(({ environment }) => environment?.OTEL_SERVICE_NAME));
  });

  test('every build target is a stage of the Dockerfile', () => {
    for (const name of namesWhere(({ build }) => build)) {
      expect(read(services[name].build.dockerfile)).toContain(` AS ${services[name].build.target}\n`);
    }
  });
});

test('every image has a pinned tag', () => {
  expect(namesWhere(({ image }) => image && !/:v?\d+\.\d+/.test(image))).toEqual([]);
});

test('a service waits for the health of others, wherever a check is possible', () => {
  const waits = Object.values(services).flatMap(({ depends_on = {} }) => Object.entries<any>(depends_on));
  expect(
    waits.filter(
      ([name, { condition }]) => (condition === 'service_healthy') !== Boolean(services[name].healthcheck),
    ),
  ).toEqual([]);
  expect(namesWhere(({ healthcheck, profiles }) => !healthcheck && !profiles)).toEqual([
    'ready',
    'secrets',
    'traffic',
    'victoria-logs',
  ]);
});

test('a service of a profile is scraped only while its name resolves', () => {
  const optional = namesWhere(({ profiles }) => profiles);
  const [{ dns_sd_configs }] = parse(read('infra/prometheus/exporters.yml')).scrape_configs;
  expect(dns_sd_configs.map(({ names, port }: any) => `${names[0]}${port}`).sort()).toEqual(
    optional.map((name) => `${name}.${portsOf(name)[0]}`),
  );
  for (const name of optional) expect(read('infra/prometheus/prometheus.yml')).not.toContain(name);
});

test('`up` shows the banner alone, and every mount is labelled for SELinux', () => {
  expect(namesWhere(({ attach }) => attach !== false)).toEqual(['ready']);
  const all = Object.values(services).flatMap(mounts);
  expect(all.length).toBeGreaterThan(5);
  expect(all.filter(({ bind }) => bind?.selinux !== 'z')).toEqual([]);
});

test('ports stay on loopback, and sharing opens only what a room needs', async () => {
  const isShared = ({ ports = [] }: any) => ports.some(({ host_ip }: any) => host_ip !== '127.0.0.1');
  expect(namesWhere(isShared)).toEqual([]);
  const shared = await composeConfig({ SPANLAB_BIND: '0.0.0.0' });
  const open = Object.entries(shared).flatMap(([name, { ports = [] }]) =>
    ports
      .filter((port: any) => isShared({ ports: [port] }))
      .map(({ target, published }: any) => ({ at: `${name}:${target}`, published })),
  );
  expect(open.map(({ at }) => at).sort()).toEqual([
    'balancer:3001',
    'balancer:9428',
    'grafana:3000',
    'jaeger:16686',
    'web:3000',
  ]);
  const documented = [...read('docs/sharing.md').matchAll(/^\| (\d{4,5}) /gm)].map(([, port]) => port);
  expect(documented.sort()).toEqual(open.map(({ published }) => published).sort());
  for (const name of ['web', 'workshop']) expect(shared[name].environment.SPANLAB_BIND).toBe('0.0.0.0');
  const published = Object.values(services).flatMap(({ ports = [] }) =>
    ports.map(({ published }: any) => published),
  );
  expect(published).toEqual([...new Set(published)]);
});

test('no key is written in the file: each is read from the volume, once `secrets` has filled it', async () => {
  const users = namesWhere(
    ({ environment = {} }) => 'LAB_KEY' in environment || 'SESSION_SECRET' in environment,
  );
  expect(users).toEqual(['gateway', 'workshop']);
  for (const name of users) {
    const { environment, volumes, depends_on } = services[name];
    for (const key of ['LAB_KEY', 'SESSION_SECRET'].filter((key) => key in environment)) {
      expect(environment[key]).toBe('');
      expect(services.secrets.command).toContain(environment[`${key}_FILE`]);
    }
    expect(volumes).toContainEqual(
      expect.objectContaining({ ...services.secrets.volumes[0], read_only: true }),
    );
    expect(depends_on.secrets.condition).toBe('service_completed_successfully');
  }
  const chosen = await composeConfig({ LAB_KEY: 'mine' });
  expect(users.map((name) => chosen[name].environment.LAB_KEY)).toEqual(['mine', 'mine']);
});

test.each(['gateway', 'orders', 'leaderboard'])(
  '--scale %s has nothing to clash on, and callers use the balancer',
  (name) => {
    const { ports, container_name, volumes = [] } = services[name];
    expect([ports, container_name]).toEqual([undefined, undefined]);
    expect(volumes.filter(({ read_only }: any) => !read_only)).toEqual([]);
    expect(
      namesWhere((service) => settingsOf(service).includes(`${name}:${services[name].environment.PORT}`)),
    ).toEqual(['balancer']);
  },
);

test('the reader behind --backends and the image tests agrees with Compose', async () => {
  const settings = { SPANLAB_SAMPLING: 'tail', VENDOR_OTLP_URL: 'http://127.0.0.1:1', SEED_PLAYERS: '7' };
  const starts = (all: Record<string, any>) =>
    Object.keys(all)
      .sort()
      .map((name) => [name, all[name].command ?? null, all[name].environment ?? null]);
  expect(starts(await readComposeServices(settings))).toEqual(starts(await composeConfig(settings)));
});
