import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';

const CLI = join(import.meta.dirname, '../../dist/main.js');

/** Starts the built command. */
export function doctor(
  args: string[],
  { input = '' as string | Buffer, env = {}, cwd = undefined as string | undefined } = {},
) {
  const child = spawn(process.execPath, [CLI, 'doctor', ...args], { env, cwd });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.stdin.on('error', () => {}).end(input);
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  return Object.assign(ended, {
    output,
    interrupt: (signal: NodeJS.Signals = 'SIGINT') => child.kill(signal),
  });
}

export async function listening(...args: string[]) {
  const running = doctor(['--listen', '--port', '0', ...args]);
  await expect.poll(() => running.output.stderr).toContain('Ctrl-C');
  return { running, url: /Listening on (http:[/\d.:]+\d)/.exec(running.output.stderr)![1]! };
}

export function scratch() {
  const dir = mkdtempSync(join(tmpdir(), 'spanlab-doctor-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}
