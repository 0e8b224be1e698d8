export const HELP = `Usage: spanlab doctor FILE...|URL|-         Say what is wrong in traces, and how to fix it
       spanlab doctor --setup [DIR]         Check a project's packages and OTEL_* settings
       spanlab doctor --compare OLD NEW     Show what changed for each route
       spanlab doctor --listen [--port N]   Receive OTLP over HTTP and print findings as they appear

Input is OTLP (JSON, JSON Lines or protobuf), Jaeger JSON or Zipkin JSON, gzipped or not, up to 256 MiB.
"-" is standard input. A URL is that of a Jaeger or an inspector, or of one trace in it.

Options:
  --json                 Print one JSON document
  --fail-on LIST         Exit 1 only for these: a severity (error, warning, info) and all above it,
                         rule ids, or "never". The default is any finding
  --off LIST             Switch rules off
  --set RULE.NAME=VALUE  Change a threshold or a severity, as in slow-query.minMs=100
  --ignore LIST          Accept the findings with these ids
  --config FILE          Read "rules" and "ignore" from a JSON file
  --complete             The input holds every span: none is on its way, none was sampled out
  --jobs                 Apply the speed rules to jobs and consumers too
  --port N               The port for --listen (default 4318; 0 takes a free one)
  --host ADDRESS         The address for --listen (default 127.0.0.1)

Exit codes: 0 no findings, 1 findings, 2 unreadable input or a wrong option.`;
