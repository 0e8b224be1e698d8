import { BlockList, isIP } from 'node:net';
import { warnOnce } from '../../notices.js';
import type { Destination } from '../../settings/destinations.js';
import { envList, envText } from '../../settings/environment.js';

/** In order of precedence: those that Node reads for HTTP, and those that gRPC's libraries read. */
const VARIABLES = {
  'http:': ['http_proxy', 'HTTP_PROXY'],
  'https:': ['https_proxy', 'HTTPS_PROXY'],
  grpc: ['grpc_proxy', 'https_proxy', 'http_proxy'],
};
/** A proxy would look for these on its own machine. */
const THIS_MACHINE = ['localhost', '127.0.0.0/8', '::1', '0.0.0.0', '::'];

/** The proxy that exports to this destination go through, if there is one. */
export function proxyFor({ kind, url }: Destination): URL | undefined {
  const target = new URL(url);
  if (target.protocol !== 'http:' && target.protocol !== 'https:') return undefined;
  const isGrpc = kind === 'grpc';
  const variable = VARIABLES[isGrpc ? 'grpc' : target.protocol].find(envText);
  if (!variable) return undefined;
  const exceptions = [...(isGrpc ? ['no_grpc_proxy'] : []), 'no_proxy', 'NO_PROXY']
    .map(envList)
    .find(Boolean);
  const rules = [...THIS_MACHINE, ...(exceptions ?? []).flatMap((rule) => rule.toLowerCase().split(/\s+/))];
  if (rules.some((rule) => matches(rule, target))) return undefined;

  const text = envText(variable) ?? '';
  const address = text.includes('://') ? text : `http://${text}`;
  const unused = (reason: string): undefined =>
    void warnOnce(`proxy ${variable}`, `Exports do not go through ${variable}: ${reason}.`);
  if (!(isGrpc ? /^http:/i : /^https?:/i).test(address) || !URL.canParse(address))
    return unused('it is not a URL like http://proxy:3128');
  // The flag came with the agent's `proxyEnv` option.
  if (!isGrpc && !process.allowedNodeEnvironmentFlags.has('--use-env-proxy'))
    return unused('that takes Node 22.21 or 24.5');
  return new URL(address);
}

/** A rule is `*`, a domain with all below it, an address, a CIDR block or `first-last`, with a port or without. */
function matches(rule: string, target: URL): boolean {
  const [, name = rule, port] = /^\[(.*)\](?::(\d+))?$/.exec(rule) ?? /^([^:]*):(\d+)$/.exec(rule) ?? [];
  if (port && port !== portOf(target)) return false;
  if (name === '*') return true;
  const host = target.hostname.replace(/^\[|[\].]$/g, '');
  if (isIP(host)) return includesAddress(name, host);
  const domain = name.replace(/^\*?\.|\.$/g, '');
  return host === domain || host.endsWith(`.${domain}`);
}

function includesAddress(rule: string, address: string): boolean {
  const family = (ip: string): 'ipv4' | 'ipv6' => (isIP(ip) === 6 ? 'ipv6' : 'ipv4');
  const [first = '', second = first] = rule.split(/[/-]/);
  const list = new BlockList();
  try {
    if (rule.includes('/')) list.addSubnet(first, Number(second), family(first));
    else list.addRange(first, second, family(first));
  } catch {
    // The rule is about a name.
    return false;
  }
  return list.check(address, family(address));
}

export function portOf({ port, protocol }: URL): string {
  return port || (protocol === 'https:' ? '443' : '80');
}
