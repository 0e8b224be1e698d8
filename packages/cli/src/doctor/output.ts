import { writeFileSync } from 'node:fs';
import { styleText } from 'node:util';
import { type Diagnosis, type Finding, InputError, type Span, type Telemetry } from '@spanlab/doctor';
import {
  counted,
  formatFindings,
  formatHtml,
  formatSkipped,
  type Layout,
  tally,
  toSarif,
} from '@spanlab/doctor/report';
import type { Options } from './options.js';
import { endProgress } from './progress.js';

const PLAIN: Layout = { width: 100, paint: (_tone, text) => text };

export function layoutOf(stream: NodeJS.WriteStream): Layout {
  const coloured = stream.isTTY && stream.hasColors();
  return {
    width: Math.min(120, Math.max(60, stream.columns || 100)),
    paint: (tone, text) => (coloured ? styleText(tone, text, { validateStream: false }) : text),
  };
}

interface Report {
  /** What `--json` prints. */
  document: Diagnosis;
  spans: readonly Span[];
  /** What was looked at, to end "No findings in…". */
  scope: string;
  /** In place of the findings and their total. */
  text?(findings: Finding[], layout: Layout): string;
}

/** Prints or writes the report in the format that was asked for, and gives the exit code. */
export async function conclude(
  { document: all, spans, scope, text }: Report,
  options: Options,
): Promise<number> {
  const { baseline, format, output } = options;
  const findings = all.findings.filter(({ id }) => !baseline?.has(id));
  const known = baseline && all.findings.filter(({ id }) => baseline.has(id));
  const document = { ...all, findings, known };
  const others = known?.length ? `, apart from ${known.length} in the baseline` : '';
  const total = `${tally(findings)} in ${scope}${others}.`;

  function asText(layout: Layout): string {
    const skipped = formatSkipped(all.skipped, layout);
    return text
      ? skipped + text(findings, layout)
      : `${formatFindings(findings, spans, layout)}${skipped}${total}\n`;
  }
  async function asAsked(layout: Layout): Promise<string> {
    if (format === 'text') return asText(layout);
    if (format === 'html') return formatHtml(document, spans, total);
    const json =
      format === 'json' ? document : toSarif(document, (await import('./repository.js')).findRepository());
    return `${JSON.stringify(json, null, 2)}\n`;
  }

  endProgress();
  const layout = layoutOf(process.stdout);
  process.stdout.write(output === undefined ? await asAsked(layout) : asText(layout));
  if (output !== undefined) save(output, await asAsked(PLAIN));
  return findings.some(options.fails) ? 1 : 0;
}

export function concludeTraces(
  diagnosis: Diagnosis,
  { spans }: Telemetry,
  options: Options,
): Promise<number> {
  const traceIds = new Set<string>();
  for (const { traceId } of spans) traceIds.add(traceId);
  const document = { ...diagnosis, traces: traceIds.size, spans: spans.length };
  const scope = `${counted(traceIds.size, 'trace')}, ${counted(spans.length, 'span')}`;
  return conclude({ document, spans, scope }, options);
}

function save(file: string, content: string): void {
  try {
    writeFileSync(file, content);
  } catch (error) {
    throw new InputError(`${file}: the report cannot be written (${(error as NodeJS.ErrnoException).code})`);
  }
}
