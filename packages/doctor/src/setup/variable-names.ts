// The specification's variables, and those of single SDKs that are spelt like them. An SDK or an app may have any
// others, so a name counts as a mistake only when it is close to one of these.

const SIGNALS = ['TRACES', 'METRICS', 'LOGS'];
const OTLP =
  'ENDPOINT HEADERS PROTOCOL TIMEOUT COMPRESSION INSECURE CERTIFICATE CLIENT_KEY CLIENT_CERTIFICATE';
const BATCH = 'SCHEDULE_DELAY EXPORT_TIMEOUT MAX_QUEUE_SIZE MAX_EXPORT_BATCH_SIZE';

const KNOWN = [
  ...`SERVICE_NAME RESOURCE_ATTRIBUTES SDK_DISABLED LOG_LEVEL PROPAGATORS TRACES_SAMPLER TRACES_SAMPLER_ARG
    SEMCONV_STABILITY_OPT_IN METRIC_EXPORT_INTERVAL METRIC_EXPORT_TIMEOUT METRICS_EXEMPLAR_FILTER CONFIG_FILE
    EXPORTER_ZIPKIN_ENDPOINT EXPORTER_PROMETHEUS_HOST EXPORTER_PROMETHEUS_PORT NODE_RESOURCE_DETECTORS
    NODE_ENABLED_INSTRUMENTATIONS NODE_DISABLED_INSTRUMENTATIONS PHP_DISABLED_INSTRUMENTATIONS
    PYTHON_DISABLED_INSTRUMENTATIONS JAVAAGENT_ENABLED`.split(/\s+/),
  ...SIGNALS.map((signal) => `${signal}_EXPORTER`),
  ...['', ...SIGNALS.map((signal) => `${signal}_`)].flatMap((signal) =>
    OTLP.split(' ').map((name) => `EXPORTER_OTLP_${signal}${name}`),
  ),
  ...['BSP', 'BLRP'].flatMap((processor) => BATCH.split(' ').map((name) => `${processor}_${name}`)),
].map((name) => `OTEL_${name}`);

const MAX_LENGTH = 60;
const MAX_EDITS = 2;

/** The variable that `name` is a misspelling of, if any. */
export function intendedName(name: string): string | undefined {
  if (!/^(?:OTEL|OTLP|OTL|OTLE|OETL)_/i.test(name) || name.length > MAX_LENGTH || KNOWN.includes(name))
    return undefined;
  const given = name.toUpperCase();
  const [nearest] = KNOWN.map((known) => ({ known, edits: editsBetween(given, known) })).sort(
    (a, b) => a.edits - b.edits,
  );
  if (nearest && nearest.edits <= MAX_EDITS) return nearest.known;
  // The right words in the wrong order, or without one of the two that say little.
  const words = (it: string): string => it.split('_').sort().join();
  const guesses = ['', '_EXPORTER', '_OTLP'].map((missing) => words(given + missing));
  return KNOWN.find((known) => known.includes('_OTLP_') && guesses.includes(words(known)));
}

/** Levenshtein's distance. */
function editsBetween(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const [index, letter] of [...a].entries()) {
    const above = row;
    row = [index + 1];
    for (let at = 0; at < b.length; at++) {
      const [left = 0, up = 0, diagonal = 0] = [row[at], above[at + 1], above[at]];
      row.push(Math.min(left + 1, up + 1, diagonal + Number(letter !== b[at])));
    }
  }
  return row.at(-1) ?? 0;
}
