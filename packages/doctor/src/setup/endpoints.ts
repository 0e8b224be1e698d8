import { quoted } from '../wording.js';
import type { Project, SetupFault } from './project.js';
import { UNKNOWN } from './variables.js';

const PREFIX = 'OTEL_EXPORTER_OTLP';
const SIGNALS = ['traces', 'metrics', 'logs'];
const PROTOCOLS = ['grpc', 'http/protobuf', 'http/json'];

/** Hosts that are a collector of the user's own: a bare name, an IP address, or one in a cluster. */
const OWN_HOST = /^(?:[^.]+|[\d.]+)$|\.(?:local|localhost|internal|svc|lan)$/;

type Complaint = [problem: string, fix: string];

export function* wrongEndpoints(project: Project): Iterable<SetupFault> {
  const setting = (name: string): string => project.env[name]?.trim() ?? '';
  const complaints = new Map<string, Complaint | undefined>();
  for (const signal of SIGNALS) {
    if (setting(`OTEL_${signal.toUpperCase()}_EXPORTER`) === 'none') continue;
    // A signal's own variable wins over the shared one.
    const variable = (suffix: string): string =>
      [`${PREFIX}_${signal.toUpperCase()}_${suffix}`, `${PREFIX}_${suffix}`].find(setting) ?? '';
    const [endpoint, protocolName] = [variable('ENDPOINT'), variable('PROTOCOL')];
    const protocol = setting(protocolName) || defaultProtocol(project);
    if (protocol?.includes('$')) continue;
    if (protocol && !PROTOCOLS.includes(protocol)) {
      complaints.set(protocolName, [
        `is ${quoted(protocol)}, which is not an OTLP protocol`,
        `Use ${PROTOCOLS.join(', ')}.`,
      ]);
    } else if (endpoint && !complaints.get(endpoint)) {
      const own = endpoint === `${PREFIX}_ENDPOINT` ? undefined : signal;
      complaints.set(endpoint, complaintAbout(setting(endpoint), protocol, own));
    }
  }
  for (const [name, complaint] of complaints) {
    if (!complaint) continue;
    const [problem, fix] = complaint;
    yield {
      rule: 'wrong-endpoint',
      severity: 'error',
      key: name,
      location: project.places.get(name),
      summary: `${name} ${problem}.`,
      fix,
    };
  }
}

/** An exporter made in code fixes the protocol. SDKs of other languages differ in their default. */
function defaultProtocol({ direct, manifest }: Project): string | undefined {
  if (Object.keys(manifest).length === 0) return undefined;
  const exporters = direct.filter(({ name }) => /^@opentelemetry\/exporter-\w+-otlp-/.test(name));
  const grpc = exporters.filter(({ name }) => name.endsWith('-grpc'));
  if (grpc.length === 0) return 'http/protobuf';
  return grpc.length === exporters.length ? 'grpc' : undefined;
}

/** Never repeats the value, which may hold a password. */
function complaintAbout(
  written: string,
  protocol: string | undefined,
  signal: string | undefined,
): Complaint | undefined {
  // With its host unknown, an endpoint's port and path can still be wrong.
  const value = written.replace(`//${UNKNOWN}`, '//host').replace(`@${UNKNOWN}`, '@host');
  if (value.includes('$')) return undefined;
  const isHttp = protocol?.startsWith('http') === true;
  const address = /^https?:\/\//i.test(value) || isHttp ? value : `http://${value.replace(/^\w+:\/+/, '')}`;
  if (protocol === 'grpc' && value.startsWith('unix:')) return undefined;
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) {
    return [
      'is not an http:// or https:// URL',
      'Give a whole URL, without quotes, such as http://localhost:4318.',
    ];
  }
  const { port, pathname, hostname, protocol: scheme } = new URL(address);
  const path = pathname.replace(/\/+$/, '');
  // Some vendors take both protocols on either port.
  const isVendor = scheme === 'https:' && !OWN_HOST.test(hostname);
  if (isHttp && port === '4317' && !isVendor) {
    return [
      `names port 4317, which takes gRPC, but the protocol is ${protocol}`,
      `Use port 4318, or set ${PREFIX}_PROTOCOL=grpc.`,
    ];
  }
  if (protocol === 'grpc' && port === '4318' && !isVendor) {
    return [
      'names port 4318, which takes HTTP, but the protocol is grpc',
      `Use port 4317, or set ${PREFIX}_PROTOCOL=http/protobuf.`,
    ];
  }
  if (['16686', '14268', '14250', '6831', '6832', '9411'].includes(port)) {
    return [
      `names port ${port}, which belongs to Jaeger's or Zipkin's own protocols or UI`,
      'Use port 4318 for OTLP over HTTP, or 4317 for gRPC.',
    ];
  }
  const named = /\/v1\/(traces|metrics|logs)$/.exec(path)?.[1];
  if (protocol === 'grpc')
    return named ? ['has a path, which gRPC does not use', 'Remove the path.'] : undefined;
  if (!signal && named) {
    return [
      `ends in /v1/${named}, and the SDK adds the signal's path again`,
      `Remove /v1/${named}, or set ${PREFIX}_${named.toUpperCase()}_ENDPOINT instead.`,
    ];
  }
  if (signal && ((isHttp && path === '') || (named && named !== signal) || /\/v1\/\w+\/v1\//.test(path))) {
    return [
      `is used with no path added, and its path is not /v1/${signal}`,
      `Make the URL end in a single /v1/${signal}.`,
    ];
  }
  return undefined;
}
