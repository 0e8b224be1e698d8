import { styleText } from 'node:util';
import type { Finding, Telemetry } from '@spanlab/doctor';
import { counted, formatFindings, type Layout, tally } from '@spanlab/doctor/report';
import type { Options } from './options.js';

export function layoutOf(stream: NodeJS.WriteStream): Layout {
  const coloured = stream.isTTY && stream.hasColors();
  return {
    width: Math.min(120, Math.max(60, stream.columns || 100)),
    paint: (tone, text) => (coloured ? styleText(tone, text, { validateStream: false }) : text),
  };
}

/** Prints the document or the text, whichever was asked for, and gives the exit code. */
export function conclude(
  document: { findings: Finding[] },
  text: (layout: Layout) => string,
  options: Options,
): number {
  process.stdout.write(
    options.json ? `${JSON.stringify(document, null, 2)}\n` : text(layoutOf(process.stdout)),
  );
  return document.findings.some(options.fails) ? 1 : 0;
}

export function concludeTraces(findings: Finding[], { spans }: Telemetry, options: Options): number {
  const document = { findings, traces: new Set(spans.map((span) => span.traceId)).size, spans: spans.length };
  const total = `${tally(findings)} in ${counted(document.traces, 'trace')}, ${counted(spans.length, 'span')}.\n`;
  return conclude(document, (layout) => formatFindings(findings, spans, layout) + total, options);
}
