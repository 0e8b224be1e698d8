import { chmodSync, copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, runChild, spawnChild, startMongo, startPostgres, type Child } from '@spanlab/stack';
import { readComposeServices } from '@spanlab/stack/backends';
import { containerEnv, type Image } from './replay.ts';

const NOBODY = 65_534;

/**
 * Runs compose's built services from replayed images, with its commands, settings, health checks and start order.
 * Only addresses change. The inspector stands in for Jaeger, and a balanced name leads straight to its service.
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

  // As root, drop to a user who owns nothing in the image, as USER does. That user may not reach our own Node.
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  const node = join(root, 'node');
  copyFileSync(process.execPath, node);

  const children: Child[] = [];
  const started = new Map<string, Promise<Child | undefined>>();

  async function launch(name: string) {
    const { build, command, environment = {}, healthcheck, depends_on = {} } = services[name]!;
    await Promise.all(Object.keys(depends_on).map(up));
    if (!build) return undefined;
    const image = images.get(build.target)!;
    const moved = Object.entries(environment).map(([key, value]) => [key, onLoopback(key, value)]);
    const env = containerEnv({ ...image.env, ...Object.fromEntries(moved), HOME: join(root, 'no-home') });
    const inContainer = ([program, ...args]: string[]) => {
      if (program !== 'node') throw new Error(`${name} runs "${program}", which the image may not have.`);
      return { name, command: node, args, cwd: image.dir, env, ...user };
    };
    const child = spawnChild(inContainer(command ?? image.command!));
    children.push(child);
    const check = healthcheck && inContainer(healthcheck.test.slice(1));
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

  return { built: Object.keys(services).filter((name) => services[name]!.build), url, up, down };
}
