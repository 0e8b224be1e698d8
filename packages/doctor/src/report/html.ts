import type { Diagnosis, Finding, Span } from '../model.js';
import { counted, duration, printable } from '../wording.js';
import { evidenceOf, placeOf } from './findings.js';
import { type Row, rowsOf, worstTraces } from './rows.js';

const MAX_ROWS = 40;
const MAX_WATERFALLS = 500;
const MAX_INDENT = 10;

const STYLE = `
  :root { color-scheme: light dark; --page: #f4f5f9; --card: #fff; --text: #1a1a2e; --muted: #555b72; --line: #d9dce8;
    --error: #b91239; --warning: #8a5200; --info: #0b6a85; }
  @media (prefers-color-scheme: dark) { :root { --page: #12131c; --card: #1c1e2b; --text: #e9eaf3; --muted: #a3a8bf;
    --line: #363a4f; --error: #ff8097; --warning: #f0b657; --info: #6fd0ec; } }
  body { margin: 0 auto; max-width: 62rem; padding: 1rem; background: var(--page); color: var(--text);
    font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
  section { margin: 1rem 0; padding: 0.25rem 1rem; background: var(--card); border: 1px solid var(--line); border-radius: 10px; }
  h2 { font-size: 1.1rem; }
  code { font-size: 0.875em; }
  .error { color: var(--error); } .warning { color: var(--warning); } .info { color: var(--info); }
  .muted { color: var(--muted); font-size: 0.875rem; }
  table { width: 100%; table-layout: fixed; border-collapse: collapse; font-size: 0.8125rem; }
  th { width: 45%; font-weight: 400; text-align: left; }
  td:last-child { width: 4.5rem; text-align: right; }
  tr { border-top: 1px solid var(--line); }
  .bar { height: 0.7rem; min-width: 2px; background: var(--muted); opacity: 0.45; }
  .marked th { font-weight: 700; } .marked .bar { background: var(--error); opacity: 1; }`;

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function withCode(text: string): string {
  return escaped(text).replace(/`([^`]+)`/g, '<code>$1</code>');
}

/** One page that loads nothing and runs nothing. `total` is the report's last line. */
export function formatHtml({ findings, skipped }: Diagnosis, spans: readonly Span[], total: string): string {
  const traces = worstTraces(findings.slice(0, MAX_WATERFALLS), spans);
  const reasons = skipped.map(({ reason }) => `<li>${withCode(reason)}</li>`).join('');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>spanlab doctor</title>
<style>${STYLE}</style>
</head>
<body>
<main>
<h1>spanlab doctor</h1>
<p>${escaped(total)}</p>
${findings.map((finding) => section(finding, traces.get(finding))).join('\n')}
${reasons && `<section><h2>Not judged</h2><ul>${reasons}</ul></section>`}
</main>
</body>
</html>
`;
}

function section(finding: Finding, trace: Span[] | undefined): string {
  const { id, severity, rule, service, route, summary, fix, location, lab, traceIds } = finding;
  const notes = [lab && `Lab: spanlab lab ${lab}`, traceIds[0] && `Trace ${traceIds[0]}`, `Id ${id}`];
  return `<section id="${escaped(id)}">
<h2><span class="${severity}">${severity}</span> ${rule} in <bdi>${escaped(route ? `${service}, ${route}` : service)}</bdi></h2>
<p>${withCode(summary)} ${escaped(evidenceOf(finding))}</p>
${location ? `<p>At <code>${escaped(placeOf(location))}</code></p>` : ''}
${trace ? waterfall(trace, finding.spanIds) : ''}
<p><strong>Fix.</strong> ${withCode(fix)}</p>
<p class="muted">${escaped(notes.filter(Boolean).join(' · '))}</p>
</section>`;
}

function waterfall(trace: Span[], marked: string[]): string {
  const { rows, more } = rowsOf(trace, marked, MAX_ROWS);
  const rest = more > 0 ? `<p class="muted">And ${counted(more, 'more row')}.</p>` : '';
  return `<table aria-label="The worst trace. The spans at fault are in bold">${rows.map(row).join('\n')}</table>${rest}`;
}

function row({ depth, name, suffix, from, length, durationMs, isMarked }: Row): string {
  const percent = (share: number): string => `${(Math.min(share, 1) * 100).toFixed(2)}%`;
  return (
    `<tr${isMarked ? ' class="marked"' : ''}>` +
    `<th scope="row" style="padding-left:${Math.min(depth, MAX_INDENT) / 2}em">${escaped(printable(name) + suffix)}</th>` +
    `<td><div class="bar" style="margin-left:${percent(from)};width:${percent(Math.min(length, 1 - from))}"></div></td>` +
    `<td>${duration(durationMs)}</td></tr>`
  );
}
