import type { Carrier } from '../context/carrier.js';

/** A request's headers as the app set them, with lower-case names. */
export type GivenHeaders = Map<string, string>;

/** The headers that name a span. The first of each group holds the trace id; the group is set whole or not at all. */
const FORMATS = [
  {
    headers: ['traceparent', 'tracestate'],
    traceId: /^\s*(?!ff)[\da-f]{2}-(?!0{32})([\da-f]{32})-(?!0{16})[\da-f]{16}-[\da-f]{2}\b/,
  },
  { headers: ['b3'], traceId: /^([\da-f]{16,32})-/ },
  {
    headers: ['x-b3-traceid', 'x-b3-spanid', 'x-b3-parentspanid', 'x-b3-sampled', 'x-b3-flags'],
    traceId: /^([\da-f]{16,32})$/,
  },
  { headers: ['uber-trace-id'], traceId: /^([\da-f]{1,32})(?::|%3a)/i },
] as const;

const SIGNATURE_NAME = /(?:^|[-_])(?:sig|sign|signed\w*|signature|hmac|mac|jws)(?:$|[-_])|signature/;
const UNSIGNED_SCHEME = /^(?:bearer|basic|token|api-?key)\s/i;
/** How AWS, Google and the HTTP signature standards list the headers that a signature covers. */
const LIST = /signed-?headers|\bheaders=|=\(/i;

/**
 * Chooses which of our headers a request gets. What the app has set stays, with one exception: a header that
 * names this very trace, or none, was forwarded from the caller, and gives way to ours unless it is signed.
 */
export function headersToSet(ours: Carrier, given: GivenHeaders, traceId: string, path: string): Carrier {
  const chosen = Object.fromEntries(Object.entries(ours).filter(([name]) => !given.has(name)));
  for (const { headers, traceId: pattern } of FORMATS) {
    const theirs = given.get(headers[0]);
    if (theirs === undefined || ours[headers[0]] === undefined) continue;
    const named = pattern.exec(theirs)?.[1]?.padStart(32, '0');
    const isForwarded = (named ?? traceId) === traceId && !isSigned(headers, given, path);
    for (const name of headers) {
      if (isForwarded && ours[name] !== undefined) chosen[name] = ours[name];
      else Reflect.deleteProperty(chosen, name);
    }
  }
  return chosen;
}

/** A signature that does not say which headers it covers may cover any. */
function isSigned(names: readonly string[], given: GivenHeaders, path: string): boolean {
  const signatures = [...given]
    .filter(([name, value]) =>
      name.endsWith('authorization') ? !UNSIGNED_SCHEME.test(value) : SIGNATURE_NAME.test(name),
    )
    .map(([name, value]) => `${name}: ${value}`);
  if (/[?&][\w-]*sig(?:nature)?=/i.test(path)) signatures.push(path);
  const text = signatures.join('\n').toLowerCase();
  return text !== '' && (!LIST.test(text) || names.some((name) => text.includes(name)));
}

/** Reads names and values that come in turn. */
export function fromList(list: readonly unknown[]): GivenHeaders {
  const given: GivenHeaders = new Map();
  for (let at = 0; at + 1 < list.length; at += 2) {
    if (list[at + 1] !== undefined) given.set(String(list[at]).toLowerCase(), String(list[at + 1]));
  }
  return given;
}

/** Takes out of such a list the headers that ours replace. */
export function removeFromList(list: unknown[], ours: Carrier): void {
  for (let at = list.length - 2; at >= 0; at -= 2) {
    if (Object.hasOwn(ours, String(list[at]).toLowerCase())) list.splice(at, 2);
  }
}
