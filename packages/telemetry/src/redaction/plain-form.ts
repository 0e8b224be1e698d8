type Fields = Record<string, unknown>;

const MOST_ENTRIES = 1000;

/**
 * What is worth recording of an object that JSON shows badly. `Headers` and `Map` would be `{}`. A request or
 * a socket would be all that it can reach: other people's requests, TLS keys, and buffers of raw bytes.
 * Objects are known by their shape, because they come from many libraries and realms. Others are returned.
 */
export function plainForm(object: object): object {
  try {
    const prototype = Object.getPrototypeOf(object) as unknown;
    const isPlain = prototype === Object.prototype || prototype === null || Array.isArray(object);
    return isPlain ? object : byShape(object);
  } catch {
    // It only looked like one of them.
    return object;
  }
}

function byShape(object: object): object {
  const it = object as Fields;
  const has = (method: string): boolean => typeof it[method] === 'function';

  if (has('entries') && has('get') && has('has') && !has('toJSON'))
    return entriesOf(object as Map<unknown, unknown>);
  if (object instanceof Set) return first(object);
  if (has('arrayBuffer') && 'bodyUsed' in it)
    return pick(it, ['method', 'url', 'status', 'statusText', 'headers']);
  if (has('setHeader') && has('getHeaders')) return outgoing(it);
  if (Array.isArray(it.rawHeaders) && has('pipe')) return incoming(it, it);
  // Fastify and hapi wrap Node's objects.
  const raw = it.raw as Fields | undefined;
  if (typeof raw?.setHeader === 'function' && has('getHeaders')) return outgoing(it);
  const wrapped = (raw?.req ?? raw) as Fields | undefined;
  if (Array.isArray(wrapped?.rawHeaders) && 'method' in it) return incoming(it, wrapped);
  if (has('setKeepAlive') && has('pipe'))
    return pick(it, ['remoteAddress', 'remotePort', 'localPort', 'destroyed']);
  if (has('addRequest') && 'freeSockets' in it) return pick(it, ['protocol', 'keepAlive', 'maxSockets']);
  return object;
}

/** A request to a server, or the response to a client. */
function incoming(message: Fields, raw: Fields): Fields {
  return {
    ...pick(message, ['id', 'method']),
    url: message.originalUrl ?? (raw.url || message.url || undefined),
    ...pick(message, ['statusCode', 'statusMessage', 'headers', 'query', 'params', 'body']),
    ...pick((raw.socket ?? {}) as Fields, ['remoteAddress', 'remotePort']),
  };
}

/** A server's response, or a client's request. */
function outgoing(message: Fields): Fields {
  const headers = (message.getHeaders as () => unknown)();
  return { ...pick(message, ['method', 'protocol', 'host', 'path', 'statusCode']), headers };
}

function pick(source: Fields, names: string[]): Fields {
  return Object.fromEntries(
    names.map((name) => [name, source[name]]).filter(([, value]) => value != null),
  ) as Fields;
}

/** A name that repeats, as in a query string, gets a list. */
function entriesOf(collection: Map<unknown, unknown>): Fields {
  const byName = Map.groupBy(first(collection.entries()), ([name]) => String(name));
  return Object.fromEntries(
    [...byName].map(([name, pairs]) => [
      name,
      pairs.length > 1 ? pairs.map(([, value]) => value) : pairs[0]?.[1],
    ]),
  );
}

function first<T>(items: Iterable<T>): T[] {
  const taken: T[] = [];
  for (const item of items) if (taken.push(item) === MOST_ENTRIES) break;
  return taken;
}
