import type { CodeLocation, Finding, Skipped, Span } from '../model.js';
import { SEVERITIES } from '../options.js';
import { counted, duration, percent } from '../wording.js';
import { type Layout, wrap } from './layout.js';
import { worstTraces } from './rows.js';
import { formatWaterfall } from './waterfall.js';

const TONES = { error: 'red', warning: 'yellow', info: 'cyan' } as const;
const WATERFALL_ROWS = 14;
/** Past so many findings, a picture of each would bury them. */
const MAX_WATERFALLS = 20;

/** A paragraph for each finding, with a waterfall where `spans` holds its trace. */
export function formatFindings(findings: readonly Finding[], spans: readonly Span[], layout: Layout): string {
  const traces = worstTraces(findings.slice(0, MAX_WATERFALLS), spans);
  return findings
    .map((finding) => {
      const trace = traces.get(finding);
      const waterfall = trace
        ? ['', ...formatWaterfall(trace, finding.spanIds, WATERFALL_ROWS, layout), '']
        : [];
      return `${[...opening(finding, layout), ...waterfall, ...closing(finding, layout)].join('\n')}\n\n`;
    })
    .join('');
}

export function headline({ severity, rule, service, route }: Finding, { paint }: Layout): string {
  return `${paint(TONES[severity], severity)} ${paint('bold', rule)} in ${service}${route ? `, ${route}` : ''}`;
}

export function formatSkipped(skipped: readonly Skipped[], { width, paint }: Layout): string {
  if (skipped.length === 0) return '';
  return `${[paint('bold', 'Not judged'), ...skipped.flatMap(({ reason }) => wrap('  - ', reason, width))].join('\n')}\n\n`;
}

/** Such as "Seen in 3 traces. At worst 2.73 s, 98% of the request's critical path." */
export function evidenceOf({ evidence: { traces, timeMs, share } }: Finding): string {
  if (traces === 0) return '';
  const cost =
    timeMs === undefined
      ? ''
      : ` At worst ${duration(timeMs)}, ${percent(share ?? 0)} of the request's critical path.`;
  return `Seen in ${counted(traces, 'trace')}.${cost}`;
}

/** As terminals and editors link it. */
export function placeOf({ file, line, column, function: name }: CodeLocation): string {
  const place = [file, line, column].filter(Boolean).join(':');
  return place && name ? `${place} (${name})` : place || (name ?? '');
}

function opening(finding: Finding, layout: Layout): string[] {
  const paragraphs = [finding.summary, evidenceOf(finding)].filter(Boolean);
  return [headline(finding, layout), ...paragraphs.flatMap((text) => wrap('  ', text, layout.width))];
}

function closing(
  { fix, lab, location, traceIds: [traceId], id }: Finding,
  { width, paint }: Layout,
): string[] {
  return [
    ...(location ? [`  At     ${placeOf(location)}`] : []),
    ...wrap('  Fix    ', fix, width),
    ...(lab ? [`  Lab    spanlab lab ${lab}`] : []),
    ...(traceId ? [paint('dim', `  Trace  ${traceId}`)] : []),
    paint('dim', `  Id     ${id}`),
  ];
}

/** Such as "3 findings (1 error, 2 warnings)". */
export function tally(findings: readonly Finding[]): string {
  if (findings.length === 0) return 'No findings';
  const parts = SEVERITIES.flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count > 0 ? [counted(count, severity, severity === 'info' ? 'info' : undefined)] : [];
  });
  return `${counted(findings.length, 'finding')} (${parts.join(', ')})`;
}
