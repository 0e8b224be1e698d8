import { OTLPLogExporter } from '@opentelemetry/exporter-logs-otlp-http';
import { OTLPMetricExporter } from '@opentelemetry/exporter-metrics-otlp-http';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { BatchLogRecordProcessor } from '@opentelemetry/sdk-logs';
import { PeriodicExportingMetricReader } from '@opentelemetry/sdk-metrics';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { joinSdk, withRedaction } from '@spanlab/telemetry';

const wrap = process.env.UNREDACTED ? (exporter) => exporter : withRedaction;
const reader = new PeriodicExportingMetricReader({ exporter: wrap(new OTLPMetricExporter()) });
const exporter = wrap(new OTLPLogExporter());

const sdk = new NodeSDK({
  traceExporter: wrap(new OTLPTraceExporter()),
  instrumentations: [new HttpInstrumentation()],
  ...(process.env.OLDER_SDK
    ? { metricReader: reader, logRecordProcessors: [new BatchLogRecordProcessor(exporter)] }
    : { metricReaders: [reader], logRecordProcessors: [new BatchLogRecordProcessor({ exporter })] }),
});
sdk.start();
joinSdk();

process.once('SIGTERM', () => sdk.shutdown().then(() => process.exit(0)));
