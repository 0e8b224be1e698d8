import type { Socket } from 'node:net';
import { context, ROOT_CONTEXT } from '@opentelemetry/api';
import { suppressTracing } from '@opentelemetry/core';

// Exports happen in the background: their sockets and retry timers never keep the process alive. Only a flush does.

/** Belongs to no request, so it keeps none in memory, and makes no spans. */
export const BACKGROUND = suppressTracing(ROOT_CONTEXT);

const sockets = new Set<Socket>();
const pauses = new Set<() => void>();
let flushes = 0;

export function backgroundTimer(callback: () => void, milliseconds: number): NodeJS.Timeout {
  return context.with(BACKGROUND, () => setTimeout(callback, milliseconds).unref());
}

/**
 * For an `import()`. A module runs in the context that first asks for it, and importing `node:process` opens standard
 * input: in the background, the app's listeners on it would get no spans.
 */
export function outsideBackground<Module>(load: () => Promise<Module>): Promise<Module> {
  return context.with(ROOT_CONTEXT, load);
}

export function keepInBackground(socket: Socket): void {
  socket.unref();
  if (sockets.has(socket)) return;
  sockets.add(socket);
  socket.once('close', () => sockets.delete(socket));
}

export function isFlushing(): boolean {
  return flushes > 0;
}

/** Waits this long, or until a flush begins. */
export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = backgroundTimer(wake, milliseconds);
    pauses.add(wake);
    function wake(): void {
      clearTimeout(timer);
      pauses.delete(wake);
      resolve();
    }
  });
}

/** Holds the process, and hurries retries, until `work` settles. The work must see to its own time limit. */
export async function inForeground<T>(work: () => Promise<T>): Promise<T> {
  const hold = setInterval(() => undefined, 60_000);
  flushes++;
  for (const wake of pauses) wake();
  try {
    return await context.with(BACKGROUND, work);
  } finally {
    flushes--;
    clearInterval(hold);
  }
}

/** A connect that gets no answer, or a write that the collector never reads, would hold the process too. */
export function abandonExportRequests(): void {
  for (const socket of sockets) {
    if (isStalled(socket))
      socket.destroy(Object.assign(new Error('Request timed out'), { code: 'ETIMEDOUT' }));
  }
}

/** Node keeps running for a pending connect or write, even on an unreferenced socket. */
export function isStalled(socket: Socket): boolean {
  return !socket.destroyed && (socket.connecting || socket.writableLength > 0);
}
