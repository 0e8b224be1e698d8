import { chmodSync, copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, runChild, spawnChild, startMongo, startPostgres, type Child } from '@spanlab/stack';
import { readComposeServices } from '@spanlab/stack/backends';
import { containerUser, hostPath, mount } from './mounts.ts';
import { containerEnv, type Image } from './replay.ts';
import { usageOf } from './usage.ts';

/**
 * Runs compose's built services from replayed images, with its commands, settings, mounts, health checks and start
 * order. Only addresses and paths change. The inspector stands in for Jaeger, and a balanced name leads straight to its service.
 */
export async function composeOnLoopback(
  root: string,
  images: Map<string, Image>,
  settings: Record<string, string>,
) {
  const services = await readComposeServices(settings);
  // The databases and the services run as other users.
  chmodSync(root, 0o755);
  const [postgres, mongo] = await Promise.all([
    startPostgres({ dir: join(root, 'data') }),
    startMongo({ dir: join(root, 'data') }),
  ]);
  const ports = new Map<string, number>();
  for (const { environment } of Object.values(services)) {
    if (environment?.PORT) ports.set(environment.PORT, await freePort());
  }
  const url = (name: string) => `http://127.0.0.1:${ports.get(services[name]!.environment!.PORT!)}`;

  function onLoopback(name: string, value: string) {
    if (name === 'PORT') return String(ports.get(value));
    if (value === '0.0.0.0') return '127.0.0.1';
    if (value.includes('@postgres:5432/')) return postgres.url;
    if (value.includes('//mongo:27017/')) return mongo.url;
    if (value === 'http://jaeger:4318') return url('inspector');
    return value.replace(/(?<=\/\/|@)(?!localhost)(\w+)(-lb)?:\d+/, (_all, host) => new URL(url(host)).host);
  }

  // The containers' user may not reach our own Node.
  const node = join(root, 'node');
  copyFileSync(process.execPath, node);

  const built = Object.keys(services).filter((name) => services[name]!.build);
  const imageOf = (name: string) => images.get(services[name]!.build!.target)!;
  const tmp = new Map(built.map((name) => [name, mount(name, services[name]!, imageOf(name), root)]));

  /** How to run a program as the service's container would. */
  function inContainer(name: string, [program, ...args]: string[]) {
    const image = imageOf(name);
    const { user = image.user, environment = {} } = services[name]!;
    if (user !== 'node')
      throw new Error(`${name} runs as "${user ?? 'root'}", and not as the image's "node".`);
    const command = { node, sh: '/bin/sh' }[program!];
    if (!command) throw new Error(`${name} runs "${program}", which the image may not have.`);
    const onHost = (text: string) => hostPath(text, services[name]!, image, root);
    const moved = Object.entries(environment).map(([key, value]) => [key, onLoopback(key, onHost(value))]);
    const folders = { HOME: join(root, 'no-home'), TMPDIR: tmp.get(name) };
    const env = containerEnv({ ...image.env, ...Object.fromEntries(moved), ...folders });
    return { name, command, args: args.map(onHost), cwd: image.dir, env, ...containerUser };
  }

  const children: Child[] = [];
  const started = new Map<string, Promise<Child | undefined>>();

  const runsToItsEnd = (name: string) =>
    Object.values(services).some(
      ({ depends_on }) =>
        (depends_on?.[name] as { condition?: string })?.condition === 'service_completed_successfully',
    );

  async function launch(name: string) {
    const { build, command, healthcheck, depends_on = {} } = services[name]!;
    await Promise.all(Object.keys(depends_on).map(up));
    if (!build) return undefined;
    const program = inContainer(name, command ?? imageOf(name).command!);
    if (runsToItsEnd(name)) return void (await runChild(program));
    const child = spawnChild(program);
    children.push(child);
    const check = healthcheck && inContainer(name, healthcheck.test.slice(1));
    // A check costs a process, so it waits for the port first.
    if (check)
      await child.ready(
        async () => (await fetch(`${url(name)}/health/live`)).ok && runChild(check).then(() => true),
      );
    return child;
  }

  function up(name: string) {
    if (!started.has(name)) started.set(name, launch(name));
    return started.get(name)!;
  }

  async function down() {
    await Promise.allSettled(started.values());
    for (const child of children.toReversed()) await child.stop();
    await Promise.all([postgres.stop(), mongo.stop()]);
  }

  return {
    services,
    built,
    url,
    up,
    down,
    exec: (name: string, command: string[]) => runChild(inContainer(name, command)),
    usage: async (name: string) => usageOf((await up(name))!.pid!, tmp.get(name)!),
  };
}
