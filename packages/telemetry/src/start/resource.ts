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
    'thread.id': isMainThread ? undefined : threadId,
  };
  const inCode = { 'service.name': options.serviceName, 'service.version': options.serviceVersion };
  return defaultResource()
    .merge(resourceFromAttributes(found))
    .merge(detectResources({ detectors: [envDetector] }))
    .merge(resourceFromAttributes(options.resourceAttributes ?? {}))
    .merge(resourceFromAttributes(inCode));
}
