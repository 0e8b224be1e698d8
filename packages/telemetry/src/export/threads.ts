import threads, { type MessagePort } from 'node:worker_threads';
import type { Resource } from '@opentelemetry/resources';
import { contained } from '../notices.js';
import { redactLog } from '../redaction/redact-log.js';
import { redactSpan } from '../redaction/redact-span.js';
import { live } from '../settings/live.js';
import type { Outlets } from './outlets.js';
import { packLog, packSpan, unpackLog, unpackSpan, type PortableLog, type PortableSpan } from './portable.js';

// A worker thread hands its spans and logs to the main thread as they end. It cannot be trusted to export them:
// a pool parks an idle thread in Atomics.wait, where no timer fires, and ends it with terminate().

const RELAY = 'spanlab.telemetry.relay';

type Relayed = { span: PortableSpan } | { log: PortableLog };

/** In a worker whose main thread runs this package: outlets that lead there. */
export function outletsToMainThread(): Outlets | undefined {
  if (threads.isMainThread || !threads.getEnvironmentData(RELAY)) return undefined;
  const { port1, port2 } = new threads.MessageChannel();
  // It fails only when the main thread is gone.
  threads.postMessageToThread(0, { [RELAY]: port2 }, [port2]).catch(() => port1.close());
  const post = (message: Relayed): void => port1.postMessage(message);
  return {
    spans: [{ add: (span) => post({ span: packSpan(span) }) }],
    logs: [{ add: (record) => post({ log: packLog(record) }) }],
  };
}

/** Takes in what workers send. Returns a function that takes in, at once, all that is still on its way. */
export function receiveFromWorkers(outlets: Outlets, resource: Resource): () => void {
  const ports = new Set<MessagePort>();
  const take = contained('Receiving from a worker thread', (message: Relayed) => {
    // Redaction options given in code are known to this thread only.
    if ('span' in message) {
      const span = redactSpan(unpackSpan(message.span, resource), live.redactor);
      for (const outlet of outlets.spans) outlet.add(span);
    } else {
      const record = redactLog(unpackLog(message.log, resource), live.redactor);
      for (const outlet of outlets.logs) outlet.add(record);
    }
  });

  if (threads.isMainThread) {
    threads.setEnvironmentData(RELAY, true);
    process.on('workerMessage', (message) => {
      const port = (message as Record<string, MessagePort | undefined> | undefined)?.[RELAY];
      if (!port) return;
      ports.add(port);
      port.on('message', take).on('close', () => ports.delete(port));
      port.unref();
    });
  }

  return () => {
    for (const port of ports) {
      for (let next; (next = threads.receiveMessageOnPort(port));) take(next.message as Relayed);
    }
  };
}
