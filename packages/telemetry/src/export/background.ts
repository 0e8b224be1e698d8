import type { ClientRequest } from 'node:http';
import { context, createContextKey, ROOT_CONTEXT } from '@opentelemetry/api';
import { suppressTracing } from '@opentelemetry/core';
import { subscribe } from '../subscribe.js';

// Exports happen in the background: their sockets and retry timers never keep the process alive. Only a flush does.

const EXPORTING = createContextKey('spanlab.telemetry.exporting');
const CONNECT_LIMIT_MS = 3000;
const HURRIED_PAUSE_MS = 100;

/** Belongs to no request, so it keeps none in memory, and makes no spans. */
export const BACKGROUND = suppressTracing(ROOT_CONTEXT).setValue(EXPORTING, true);

const requests = new Set<ClientRequest>();
const pauses = new Set<() => void>();
let flushes = 0;

export function backgroundTimer(callback: () => void, milliseconds: number): NodeJS.Timeout {
  return context.with(BACKGROUND, () => setTimeout(callback, milliseconds).unref());
}

export function keepExportSocketsInBackground(): void {
  subscribe<{ request: ClientRequest }>('http.client.request.created', ({ request }) => {
    if (!context.active().getValue(EXPORTING)) return;
    requests.add(request);
    request.once('close', () => requests.delete(request));
    request.once('socket', (socket) => {
      socket.unref();
      if (!socket.connecting) return;
      // A pending connect holds the process even when unreferenced, for minutes if packets are dropped.
      const timedOut = (): Error => Object.assign(new Error('connect ETIMEDOUT'), { code: 'ETIMEDOUT' });
      backgroundTimer(
        () => setImmediate(() => socket.connecting && socket.destroy(timedOut())),
        CONNECT_LIMIT_MS,
      );
    });
  });
}

interface RetryingTransport {
  retry?(data: unknown, timeoutMs: number, pauseMs: number): Promise<unknown>;
}

/**
 * The OTLP exporters pause between retries on a timer that holds the process, and have no option for it.
 * This reaches into their transport, which is why their versions are pinned and a test covers it.
 */
export function keepRetriesInBackground(exporter: object): void {
  const transport = (exporter as { _delegate?: { _transport?: RetryingTransport } })._delegate?._transport;
  const retry = transport?.retry?.bind(transport);
  if (!transport || !retry) return;
  transport.retry = async (data, timeoutMs, pauseMs) => {
    await pause(flushes > 0 ? HURRIED_PAUSE_MS : pauseMs);
    return retry(data, timeoutMs, 0);
  };
}

function pause(milliseconds: number): Promise<void> {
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

/** Holds the process, and hurries retries, until `work` settles or the time is up. Returns whether it settled. */
export async function inForeground(work: () => Promise<unknown>, limitMs: number): Promise<boolean> {
  const { promise, resolve } = Promise.withResolvers<boolean>();
  const deadline = setTimeout(resolve, limitMs, false);
  flushes++;
  for (const wake of pauses) wake();
  const settle = (): void => resolve(true);
  context.with(BACKGROUND, work).then(settle, settle);
  const settled = await promise;
  flushes--;
  clearTimeout(deadline);
  return settled;
}

/** A write that the collector never reads would hold the process too. */
export function abandonExportRequests(): void {
  for (const request of requests) request.destroy(new Error('The process is ending'));
}
