import { groupBy } from '../group-by.js';
import type { Finding, Span } from '../model.js';
import { SEVERITIES } from '../options.js';
import { counted, duration, percent } from '../wording.js';
import { type Layout, wrap } from './layout.js';
import { formatWaterfall } from './waterfall.js';

const TONES = { error: 'red', warning: 'yellow', info: 'cyan' } as const;
const WATERFALL_ROWS = 14;
/** Past so many findings, a picture of each would bury them. */
const MAX_WATERFALLS = 20;

/** A paragraph for each finding, with a waterfall where `spans` holds its trace. */
export function formatFindings(findings: readonly Finding[], spans: readonly Span[], layout: Layout): string {
  const drawn = findings.slice(0, MAX_WATERFALLS);
  const wanted = new Set(drawn.map((finding) => finding.traceIds[0]));
  const traces = groupBy(
    spans.filter((span) => wanted.has(span.traceId)),
    (span) => span.traceId,
  );
  return findings
    .map((finding) => {
      const trace =
        drawn.includes(finding) && finding.spanIds.length > 0 && traces.get(finding.traceIds[0] ?? '');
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

function opening(finding: Finding, layout: Layout): string[] {
  const { traces, timeMs, share } = finding.evidence;
  const cost =
    timeMs === undefined
      ? ''
      : ` At worst ${duration(timeMs)}, ${percent(share ?? 0)} of the request's critical path.`;
  const seen = traces > 0 ? wrap('  ', `Seen in ${counted(traces, 'trace')}.${cost}`, layout.width) : [];
  return [headline(finding, layout), ...wrap('  ', finding.summary, layout.width), ...seen];
}

function closing({ fix, lab, traceIds: [traceId], id }: Finding, { width, paint }: Layout): string[] {
  return [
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
