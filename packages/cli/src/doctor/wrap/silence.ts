import { win32 } from 'node:path';
import type { Stats } from '@spanlab/receiver/protocol';

const BY_PROGRAM: [RegExp, string][] = [
  [
    /^(?:python|py|pytest|uv|poetry|tox|pipenv)/,
    'Python needs an SDK: run pip install opentelemetry-distro opentelemetry-exporter-otlp and opentelemetry-bootstrap -a install, and put opentelemetry-instrument before the command.',
  ],
  [
    /^opentelemetry-instrument/,
    'Run opentelemetry-bootstrap -a install, which adds the instrumentation of each library.',
  ],
  [
    /^(?:java|mvn|gradle|sbt)/,
    'Java needs the agent: set JAVA_TOOL_OPTIONS=-javaagent:opentelemetry-javaagent.jar.',
  ],
  [
    /^go$/,
    'Go needs a TracerProvider with an OTLP exporter, and a call of its Shutdown before the end, as in TestMain.',
  ],
  [
    /^(?:node|npm|npx|pnpm|yarn|tsx|vitest|jest|mocha)/,
    'Node 22.15 or later is traced automatically when it serves or makes a request. An SDK of your own must use an OTLP exporter with no URL in code, and be shut down before the end.',
  ],
];

/** The likely reason why a command sent no spans. */
export function whySilent([program = '']: string[], { received, refused }: Stats): string {
  const refusals = Object.entries(refused).filter(([, count]) => count > 0);
  if (refusals.length > 0)
    return `Its uploads were refused: ${refusals.map(([why, count]) => `${count} ${why}`).join(', ')}.`;
  const name = win32.basename(program).replace(/\.(?:exe|cmd|bat)$/i, ''); // It takes either slash.
  if (received.logs + received.metricPoints > 0)
    return 'Logs or metrics arrived, so an SDK is running. It did no traced work, such as a request or a query, or its tracing is off.';
  return (
    BY_PROGRAM.find(([programs]) => programs.test(name))?.[1] ??
    'It needs an OpenTelemetry SDK that reads OTEL_EXPORTER_OTLP_ENDPOINT, and is shut down before the end. A container sees neither that variable nor this port.'
  );
}
