import { randomInt } from 'node:crypto';
import { createSocket, type Socket } from 'node:dgram';
import { connect, createServer } from 'node:net';
import { StackError } from '../errors.js';
import type { Environment } from '../types.js';

export const LOOPBACK = '127.0.0.1';

/**
 * A port that stays free until the caller binds it, and while its server restarts. It lies below the range
 * that the system hands to outgoing connections, and this process holds the UDP port of the same number,
 * which tells other callers on the machine that it is taken.
 */
export async function freePort(): Promise<number> {
  return (await borrowPort()).port;
}

/** As `freePort`, for a process that lives on after the port's server has gone. Call `release` once. */
export async function borrowPort(): Promise<{ port: number; release: () => void }> {
  for (let attempt = 0; attempt < 1000; attempt++) {
    const port = randomInt(20_000, 32_000);
    const claim = (await canBind(port, LOOPBACK)) && (await reserve(port));
    if (claim) return { port, release: () => void claim.close() };
  }
  throw new StackError('No free port between 20000 and 32000. Close some programs and try again.');
}

/** The port that the variable `setting` names, else `fallback`. Refuses one that is in use. */
export async function configuredPort(setting: string, fallback: number, env: Environment): Promise<number> {
  const text = env[setting] || String(fallback);
  const port = Number(text);
  if (!/^\d+$/.test(text) || port < 1 || port > 65_535) {
    throw new StackError(`${setting} is ${JSON.stringify(text)}. Set it to a port from 1 to 65535.`);
  }
  // macOS lets a loopback bind shadow a server on all interfaces, so a bind alone proves too little.
  if ((await accepts(port)) || !(await canBind(port, LOOPBACK))) {
    throw new StackError(
      `Port ${port} is busy. Stop the program that uses it, or set ${setting} to another port.`,
    );
  }
  return port;
}

/** Whether something accepts a TCP connection at `port`. */
export function accepts(port: number, host: string = LOOPBACK): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect({ port, host, timeout: 5000 });
    const settle = (accepted: boolean) => (): void => {
      socket.destroy();
      resolve(accepted);
    };
    socket.on('connect', settle(true)).on('error', settle(false)).on('timeout', settle(false));
  });
}

function canBind(port: number, host: string): Promise<boolean> {
  return new Promise((resolve) => {
    const server = createServer().on('error', () => resolve(false));
    server.listen(port, host, () => server.close(() => resolve(true)));
  });
}

function reserve(port: number): Promise<Socket | undefined> {
  return new Promise((resolve) => {
    const socket = createSocket('udp4').unref();
    socket.on('error', () => socket.close(() => resolve(undefined)));
    socket.bind(port, LOOPBACK, () => resolve(socket));
  });
}
