import { rename } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { StackError } from '../errors.js';
import { cacheDir } from '../paths.js';
import { runChild } from '../processes/child.js';
import { cachedProgram } from '../programs/cache.js';
import { isProgram, onPath } from '../programs/on-path.js';
import type { Environment, Progress } from '../types.js';

interface Program {
  /** What it may be called on PATH. */
  commands: string[];
  /** The Go package to build, or the Debian package of a program that Go cannot build. */
  source: { go: string; version: string; tag?: string } | { debian: string };
}

const PROMETHEUS = { module: 'github.com/prometheus/prometheus', version: 'v0.316.0' };

const PROGRAMS = {
  // The module's v1.75.0 is Jaeger 2.12.0, the version in docker-compose.yml.
  jaeger: {
    commands: ['jaeger'],
    source: { go: 'github.com/jaegertracing/jaeger/cmd/jaeger', version: 'v1.75.0' },
  },
  prometheus: {
    commands: ['prometheus'],
    source: { go: `${PROMETHEUS.module}/cmd/prometheus`, version: PROMETHEUS.version },
  },
  promtool: {
    commands: ['promtool'],
    // It checks compose's settings too, which find the exporters by DNS.
    source: { go: `${PROMETHEUS.module}/cmd/promtool`, version: PROMETHEUS.version, tag: 'enable_dns_sd' },
  },
  'victoria-logs': {
    commands: ['victoria-logs', 'victoria-logs-prod'],
    source: { go: 'github.com/VictoriaMetrics/VictoriaLogs/app/victoria-logs', version: 'v1.52.2' },
  },
  // Not looked for on PATH, where `docker-compose` is often the Python program of old.
  compose: { commands: [], source: { go: 'github.com/docker/compose/v5/cmd', version: 'v5.6.0' } },
  alertmanager: {
    commands: ['alertmanager', 'prometheus-alertmanager'],
    source: { debian: 'prometheus-alertmanager' },
  },
  amtool: { commands: ['amtool'], source: { debian: 'prometheus-alertmanager' } },
  nginx: { commands: ['nginx', '/usr/sbin/nginx'], source: { debian: 'nginx-light' } },
  pgbouncer: { commands: ['pgbouncer', '/usr/sbin/pgbouncer'], source: { debian: 'pgbouncer' } },
} satisfies Record<string, Program>;

export type ProgramName = keyof typeof PROGRAMS;

export interface ProgramOptions {
  env?: Environment;
  signal?: AbortSignal;
  onProgress?: Progress;
  /** Refuses a program that is not there yet, instead of building it. */
  neverBuilds?: boolean;
}

/** The path of a program: from `SPANLAB_<NAME>_BIN`, else PATH, else built from its pinned Go module, once. */
export async function findProgram(name: ProgramName, options: ProgramOptions = {}): Promise<string> {
  const env = { ...process.env, ...options.env };
  const setting = `SPANLAB_${name.toUpperCase().replaceAll('-', '_')}_BIN`;
  const given = env[setting];
  if (given) {
    if (isProgram(given)) return resolve(given);
    throw new StackError(
      `${setting} is ${JSON.stringify(given)}, which is not a program. Correct it, or unset it.`,
    );
  }

  const { commands, source }: Program = PROGRAMS[name];
  const installed = onPath(commands, env);
  if (installed) return installed;
  if ('debian' in source) {
    throw new StackError(
      `${name} is not on PATH. Install it (on Debian: apt-get install ${source.debian}), or set ${setting} to its path.`,
    );
  }

  const tags = 'tag' in source ? [source.tag] : [];
  const folder = [name, source.version, ...tags].join('-');
  return cachedProgram(folder, name, env, async (scratch) => {
    if (options.neverBuilds) {
      throw new StackError(
        `${name} is not installed. ${name === 'promtool' ? 'It comes with Prometheus, which Homebrew and Debian package. ' : ''}Put it on PATH, or set ${setting} to its path. With Go installed, "npm run backends:build -- ${name}" builds it.`,
      );
    }
    const go = onPath(['go'], env);
    if (!go) {
      throw new StackError(
        `${name} is missing, and so is Go, which could build it. Install Go 1.26.8 or later from https://go.dev/dl, or set ${setting} to the program's path.`,
      );
    }

    options.onProgress?.(
      `Downloading and building ${source.go}@${source.version} into ${join(cacheDir(env), folder)}. This takes minutes, once`,
    );
    // The scratch folder is a module of its own, since the programs' dependencies conflict.
    for (const args of [
      ['mod', 'init', `spanlab.local/${name}`],
      ['get', '-tool', `${source.go}@${source.version}`],
      // The tag leaves out Prometheus's cloud service discovery, which is most of its compile time.
      ['build', `-tags=${['remove_all_sd', ...tags].join(',')}`, '-o', 'bin/', 'tool'],
    ]) {
      const step = {
        name: `"go ${args.join(' ')}"`,
        command: go,
        args,
        cwd: scratch,
        env: { ...options.env, GOWORK: 'off' },
      };
      await runChild(step, options.signal);
    }
    await rename(join(scratch, 'bin', basename(source.go)), join(scratch, name));
  });
}
