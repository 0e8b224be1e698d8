import { lookup } from 'node:dns';
import { Agent } from 'node:http';
import type { LookupFunction } from 'node:net';
import type { HttpModuleOptions } from '@nestjs/axios';

/** A scaled service has one address a replica. Starting at a random one spreads new connections over them. */
const lookupAnyReplica: LookupFunction = (hostname, options, callback) => {
  lookup(hostname, { ...options, all: true }, (error, addresses) => {
    if (error) return callback(error, []);
    const start = Math.floor(Math.random() * addresses.length);
    const rotated = [...addresses.slice(start), ...addresses.slice(0, start)];
    if (options.all) callback(null, rotated);
    else callback(null, rotated[0]?.address ?? '', rotated[0]?.family);
  });
};

export const httpOptions: HttpModuleOptions = {
  httpAgent: new Agent({ keepAlive: true, scheduling: 'fifo', timeout: 30_000, lookup: lookupAnyReplica }),
  // Calls between our own services never go through the machine's HTTP proxy, and never redirect.
  proxy: false,
  maxRedirects: 0,
  validateStatus: null,
};
