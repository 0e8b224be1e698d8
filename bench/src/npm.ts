import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Runs npm on the project in `folder`, with install scripts off, and returns what it printed. */
export async function npm(folder: string, args: string[], signal: AbortSignal): Promise<string> {
  // Without --prefix, the settings that `npm run` passes down would name the repository as the project.
  const flags = ['--prefix', folder, '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  const options = { cwd: folder, signal, timeout: 600_000, maxBuffer: 2 ** 26 };
  return (await promisify(execFile)('npm', [...args, ...flags], options)).stdout;
}
