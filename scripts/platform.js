import { existsSync } from 'node:fs';
import { SetupError } from './run.js';

/** What the bundle answers, on any system that has Node. */
const PORTABLE = ['doctor', 'help', '--help', '-h', 'version', '--version', '-v', '-V'];

/**
 * Why the shop and the labs cannot run here, with what to do. Undefined where they can.
 *
 * @returns {string | undefined}
 */
export function whyUnsupported() {
  if (process.platform === 'win32') {
    return 'On Windows, run "docker compose up", or run this command in WSL, from a clone made there. "spanlab doctor" works here as it is.';
  }
  if (existsSync('/etc/alpine-release')) {
    return 'The Node 24 that Spanlab installs, and MongoDB, have no build for Alpine. Run "docker compose up", or use a Debian or Ubuntu container.';
  }
  if (!['linux', 'darwin'].includes(process.platform) || !['x64', 'arm64'].includes(process.arch)) {
    return `Spanlab runs on Linux and macOS, on x64 and arm64, and this is ${process.platform} on ${process.arch}. Use the stack that your presenter shares.`;
  }
  return undefined;
}

/**
 * Refuses a command that cannot run on this system, before anything is installed for it.
 *
 * @param {string[]} args
 */
export function refuseUnsupported([name = 'help', ...rest]) {
  const reason = whyUnsupported();
  if (reason && !PORTABLE.includes(name) && !rest.includes('--help')) throw new SetupError(reason);
}
