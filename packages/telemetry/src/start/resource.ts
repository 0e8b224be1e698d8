import { hostname } from 'node:os';
import { isMainThread, threadId } from 'node:worker_threads';
import {
  defaultResource,
  detectResources,
  envDetector,
  resourceFromAttributes,
  type Resource,
} from '@opentelemetry/resources';
import { appManifest } from '../libraries/app-package.js';
import type { StartOptions } from '../settings/options.js';

/** Asks nothing of the network, and leaves out the command line, which may hold secrets. */
export function describeProcess(options: StartOptions): Resource {
  const { name, version } = appManifest();
  const found = {
    'service.name': name,
    'service.version': version,
    // Without it, replicas would write to the same series.
    'service.instance.id': crypto.randomUUID(),
    'host.name': hostname(),
    'process.pid': process.pid,
    'process.runtime.name': 'nodejs',
    'process.runtime.version': process.versions.node,
  };
  const inCode = { 'service.name': options.serviceName, 'service.version': options.serviceVersion };
  const resource = defaultResource()
    .merge(resourceFromAttributes(found))
    .merge(detectResources({ detectors: [envDetector] }))
    .merge(resourceFromAttributes(options.resourceAttributes ?? {}))
    .merge(resourceFromAttributes(inCode));
  if (isMainThread) return resource;
  // A thread exports its own metrics, and an id from the environment would be the main thread's too.
  const id = `${String(resource.attributes['service.instance.id'])}/${threadId}`;
  return resource.merge(resourceFromAttributes({ 'service.instance.id': id, 'thread.id': threadId }));
}
