import { fileURLToPath } from 'node:url';

/** What would send the telemetry elsewhere, hold some of it back, or hand a vendor's key to the doctor. */
const REPLACED =
  /^OTEL_(?:EXPORTER_OTLP_(?:\w+_)?(?:ENDPOINT|HEADERS|CERTIFICATE|KEY|INSECURE)|TRACES_SAMPLER_ARG|SDK_DISABLED)$/;

/** The settings under which any OpenTelemetry SDK sends all that it records to `url`, and soon. */
export function environmentFor(url: string, given: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const kept = Object.fromEntries(Object.entries(given).filter(([name]) => !REPLACED.test(name)));
  const unproxied = [given.NO_PROXY ?? given.no_proxy, new URL(url).hostname].filter(Boolean).join(',');
  return {
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/protobuf',
    OTEL_BSP_SCHEDULE_DELAY: '200',
    OTEL_BSP_MAX_QUEUE_SIZE: '65536',
    OTEL_BLRP_SCHEDULE_DELAY: '200',
    OTEL_LOG_LEVEL: 'error',
    // The other detectors call cloud metadata addresses. `env` is where the service's name comes from.
    OTEL_NODE_RESOURCE_DETECTORS: 'env,host,process',
    TELEMETRY_CALLERS: 'true',
    ...kept,
    OTEL_EXPORTER_OTLP_ENDPOINT: url,
    OTEL_EXPORTER_OTLP_INSECURE: 'true',
    OTEL_TRACES_EXPORTER: 'otlp',
    OTEL_TRACES_SAMPLER: 'always_on',
    NO_PROXY: unproxied,
    no_proxy: unproxied,
    NODE_OPTIONS: `${given.NODE_OPTIONS ?? ''} --require ${JSON.stringify(preloadFile())}`.trim(),
  };
}

/** In an installed package, scripts/bundle.js puts that file beside this one's bundle. */
function preloadFile(): string {
  return fileURLToPath(new URL('./preload.cjs', import.meta.url));
}
