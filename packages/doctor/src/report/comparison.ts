import type { Comparison, RouteChange, RouteFigures } from '../compare.js';
import type { Span } from '../model.js';
import { counted, duration, percent } from '../wording.js';
import { formatFindings, headline } from './findings.js';
import type { Layout } from './layout.js';

const MAX_SPAN_ROWS = 5;
/** A smaller change is left uncoloured: it is as likely noise. */
const NOTABLE = 0.1;

const mean = (value: number): string => String(Number(value.toFixed(1)));

const ROWS: [label: string, figure: keyof RouteFigures, format: (value: number) => string][] = [
  ['spans', 'spans', mean],
  ['queries', 'queries', mean],
  ['calls', 'calls', mean],
  ['p50', 'p50Ms', duration],
  ['p95', 'p95Ms', duration],
];

export function formatComparison(
  { routes, findings, resolved, unchanged }: Comparison,
  after: readonly Span[],
  layout: Layout,
): string {
  const listed = [
    ...resolved.map((finding) => `${layout.paint('green', 'Resolved')}   ${headline(finding, layout)}\n`),
    ...unchanged.map((finding) => `Unchanged  ${headline(finding, layout)}\n`),
  ];
  return [
    ...routes.map((route) => `${formatRoute(route, layout).join('\n')}\n\n`),
    listed.length > 0 ? `${listed.join('')}\n` : '',
    formatFindings(findings, after, layout),
    `${counted(routes.length, 'route')}. Findings: ${findings.length} new, ${resolved.length} resolved, ${unchanged.length} unchanged.\n`,
  ].join('');
}

function formatRoute({ service, route, before, after, spans }: RouteChange, { paint }: Layout): string[] {
  const title = paint('bold', `${service}, ${route}`);
  if (!before || !after) {
    return [
      `${title}: only ${before ? 'before' : 'after'}, ${counted((before ?? after)?.requests ?? 0, 'request')}`,
    ];
  }
  const row = (label: string, was: string, is: string, note: string): string =>
    `  ${label.padEnd(7)} ${was.padStart(8)} → ${is.padEnd(8)} ${note}`.trimEnd();
  const change = (was: number, is: number): string => {
    if (was === is || was === 0) return '';
    const share = Math.abs(is / was - 1);
    const note = `${is > was ? '+' : '-'}${share > 0.99 && share < 1 ? '99%' : percent(share)}`;
    return share < NOTABLE ? note : paint(is > was ? 'red' : 'green', note);
  };
  return [
    `${title}: ${counted(before.requests, 'request')} before, ${after.requests} after`,
    ...ROWS.filter(([, figure]) => before[figure] + after[figure] > 0).map(([label, figure, format]) =>
      row(label, format(before[figure]), format(after[figure]), change(before[figure], after[figure])),
    ),
    ...spans
      .slice(0, MAX_SPAN_ROWS)
      .map((it) => paint('dim', row('span', mean(it.before), mean(it.after), it.name))),
  ];
}
