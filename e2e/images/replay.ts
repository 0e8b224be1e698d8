import {
  copyFileSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { basename, delimiter, dirname, join, relative, resolve } from 'node:path';
import dockerignore from '@balena/dockerignore';
import { repoRoot, runChild } from '@spanlab/stack';
import { findProgram, readComposeServices } from '@spanlab/stack/backends';
import { Copy, DockerfileParser, Env, From, type Instruction } from 'dockerfile-ast';
import { copyWithCrlf, readWithCrlf } from '../support/crlf.ts';

export const WORKDIR = '/app';

/** A stage of the Dockerfile. `dir` stands for its /app. */
export interface Image {
  dir: string;
  env: Record<string, string>;
  user?: string;
  command?: string[];
  /** What `COPY --chown` gave to that user. */
  usersOwn: string[];
  /** Whether it has been made read-only. */
  isSealed?: boolean;
}

/** Unsets all that a container would not have, but the way to the package registry. Nothing leads to the checkout. */
export function containerEnv(env: Record<string, string>) {
  const kept =
    /^(HOME|TMPDIR|\w+_proxy|npm_config_(registry|cache|userconfig|cafile)|NODE_EXTRA_CA_CERTS|SSL_CERT_FILE)$/i;
  const unset = Object.keys(process.env).filter((name) => !kept.test(name));
  const outside = process.env.PATH!.split(delimiter).filter((folder) => !folder.startsWith(repoRoot));
  const PATH = [dirname(process.execPath), ...outside].join(delimiter);
  return { ...Object.fromEntries(unset.map((name) => [name, undefined])), PATH, ...env };
}

function copyTree(from: string, to: string, place: typeof linkSync, ignores = (_path: string) => false) {
  if (ignores(from)) return;
  const entry = lstatSync(from);
  if (entry.isDirectory()) {
    mkdirSync(to, { recursive: true });
    for (const name of readdirSync(from)) copyTree(join(from, name), join(to, name), place, ignores);
    return;
  }
  rmSync(to, { force: true });
  if (entry.isSymbolicLink()) symlinkSync(readlinkSync(from), to);
  else place(from, to);
}

function copy(instruction: Copy, image: Image, stages: Map<string, Image>) {
  const rules = dockerignore().add(readWithCrlf(join(repoRoot, '.dockerignore')).toString());
  const ignores = (path: string) => path !== repoRoot && rules.ignores(relative(repoRoot, path));
  const flags = new Map(instruction.getFlags().map((flag) => [flag.getName(), flag.getValue()]));
  const stage = flags.get('from');
  const sources = instruction.getArguments().map((argument) => argument.getValue());
  const target = resolve(image.dir, sources.pop()!);
  if (flags.get('chown') === 'node:node') image.usersOwn.push(target);
  for (const source of sources) {
    const from = stage ? join(stages.get(stage)!.dir, relative(WORKDIR, source)) : join(repoRoot, source);
    if (!stage && ignores(from)) throw new Error(`COPY ${source}: .dockerignore leaves it out.`);
    const to = lstatSync(from).isDirectory() ? target : join(target, basename(from));
    mkdirSync(dirname(to), { recursive: true });
    // Between stages a hard link does what a copy would, and node_modules has many files.
    if (stage) copyTree(from, to, linkSync);
    else copyTree(from, to, copyWithCrlf, ignores);
  }
}

/** A program from a published image that compose also runs. Our own build of it stands in, on the image's PATH. */
async function copyProgram(instruction: Copy, from: string, image: Image) {
  const [source, target] = instruction.getArguments().map((argument) => argument.getValue());
  const published = Object.values(await readComposeServices({})).map((service) => service.image);
  if (!published.includes(from) || source !== '/bin/promtool' || target !== '/usr/local/bin/promtool')
    throw new Error(`Cannot replay a COPY of ${source} from ${from}.`);
  const bin = `${image.dir}-bin`;
  mkdirSync(bin);
  copyFileSync(await findProgram('promtool'), join(bin, 'promtool'));
  image.env.PATH = bin + delimiter + containerEnv({}).PATH;
}

async function apply(instruction: Instruction, image: Image, stages: Map<string, Image>) {
  const keyword = instruction.getKeyword();
  const text = instruction.getArgumentsContent()!;
  const from = instruction instanceof Copy && instruction.getFromFlag()?.getValue();
  if (instruction instanceof Copy && from && !stages.has(from)) await copyProgram(instruction, from, image);
  else if (instruction instanceof Copy) copy(instruction, image, stages);
  else if (instruction instanceof Env) {
    for (const property of instruction.getProperties()) image.env[property.getName()] = property.getValue()!;
  } else if (keyword === 'RUN') {
    await runChild({
      name: `RUN ${text}`,
      command: '/bin/sh',
      args: ['-c', text],
      cwd: image.dir,
      env: containerEnv(image.env),
    });
  } else if (keyword === 'USER') image.user = text;
  else if (keyword === 'CMD') image.command = JSON.parse(text);
  else if (keyword !== 'WORKDIR' || text !== WORKDIR) throw new Error(`Cannot replay "${keyword} ${text}".`);
}

/**
 * Carries out infra/Dockerfile under `root`, one empty folder a stage. The host stands in for the base image.
 * Every file of the checkout arrives with CRLF line ends, as from Windows: the other tests cover LF.
 */
export async function replayDockerfile(root: string) {
  const dockerfile = DockerfileParser.parse(readWithCrlf(join(repoRoot, 'infra/Dockerfile')).toString());
  const stages = new Map<string, Image>();
  let image!: Image;
  for (const instruction of dockerfile.getInstructions()) {
    if (!(instruction instanceof From)) {
      await apply(instruction, image, stages);
      continue;
    }
    const name = instruction.getBuildStage()!;
    const base = stages.get(instruction.getImage()!);
    image = { ...base, dir: join(root, name), env: { ...base?.env }, usersOwn: [] };
    if (base) copyTree(base.dir, image.dir, linkSync);
    else mkdirSync(image.dir);
    stages.set(name, image);
  }
  return stages;
}
