import type { BenchSection, BenchTable, BenchTarget } from '../section.js';
import type { Measured } from '../sections.js';
import { drawChart } from './chart.js';
import { machineText } from './machine.js';
import { escapeHtml, prose } from './markup.js';
import { cellText, commandFor, HOW_TO_READ, type Report, targetsMet } from './report.js';
import { STYLE } from './style.js';

/** One file with no script, font or image to fetch. */
export function toHtml(report: Report): string {
  const { date, machine, sections, failures, sizes } = report;
  const failed = failures.map(
    ({ id, error }) =>
      `<p class="bad">${escapeHtml(`${id} could not be measured: ${error.split('\n')[0]}`)}</p>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Spanlab benchmarks, ${date.slice(0, 10)}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<main>
<h1>Spanlab benchmarks</h1>
<p class="muted">${date.slice(0, 16).replace('T', ' ')} UTC · ${escapeHtml(machineText(machine))}</p>
${failed.join('\n')}
<nav aria-label="Sections">${sections.flatMap(overviewCards).join('\n')}</nav>
${sections.map((section) => drawSection(section, commandFor(section.id, sizes))).join('\n')}
<section><h2>How to read this</h2>${HOW_TO_READ.map(paragraph).join('')}</section>
</main>
</body>
</html>
`;
}

function overviewCards({ id, summary, isLab }: Measured): string[] {
  return summary.map((line) => {
    const tone = line.targets.length === 0 ? 'muted' : line.targets.every(({ met }) => met) ? 'good' : 'bad';
    const measure = prose(isLab ? `${id}: ${line.measure}` : line.measure);
    return `<a href="#${escapeHtml(id)}"><span>${measure}</span><strong>${prose(line.result)}</strong><small class="${tone}">Targets met: ${targetsMet(line)}</small></a>`;
  });
}

function drawSection(
  { id, title, method, charts, tables, listings, targets, notes = [] }: BenchSection,
  command: string,
): string {
  return `<section id="${escapeHtml(id)}">
<h2>${prose(title)} <code>${escapeHtml(id)}</code></h2>
<ul class="targets">${targets.map(drawTarget).join('\n')}</ul>
<div class="charts">${charts.map(drawChart).join('\n')}</div>
${tables.map((table, index) => drawTable(table, `${id}, table ${index + 1}`)).join('\n')}
${listings ? drawListings(listings) : ''}
<h3>Method</h3>
${[...method, ...notes].map(paragraph).join('\n')}
<p class="muted">To repeat it: <code>${escapeHtml(command)}</code></p>
</section>`;
}

function drawTable({ title, columns, rows }: BenchTable, name: string): string {
  const head = columns.map((column) => `<th scope="col">${prose(column)}</th>`).join('');
  const body = rows.map((row) => {
    const [first = '', ...rest] = row.map((cell) => prose(cellText(cell)));
    return `<tr><th scope="row">${first}</th>${rest.map(drawCell).join('')}</tr>`;
  });
  return `${title ? `<h3>${prose(title)}</h3>` : ''}<div class="scroll" role="region" tabindex="0" aria-label="${escapeHtml(name)}"><table>
<thead><tr>${head}</tr></thead>
<tbody>${body.join('\n')}</tbody></table></div>`;
}

function drawListings({ title, items }: NonNullable<BenchSection['listings']>): string {
  const figures = items.map(
    ({ label, lines }) =>
      `<figure><figcaption>${prose(label)}</figcaption><pre>${escapeHtml(lines.join('\n'))}</pre></figure>`,
  );
  return `<h3>${prose(title)}</h3><div class="listings">${figures.join('\n')}</div>`;
}

/** A range in brackets goes under its figure, which keeps a wide table on the page. */
function drawCell(text: string): string {
  return `<td>${text.replace(/ (\([-\d][^()]*\))$/, ' <small>$1</small>')}</td>`;
}

function drawTarget({ goal, measured, met }: BenchTarget): string {
  const verdict = met ? '<b class="good">Met</b>' : '<b class="bad">Missed</b>';
  return `<li>${verdict}<span>${prose(goal)}. <strong>${prose(measured)}</strong></span></li>`;
}

/** A short label before a colon is bold, so that a long method can be skimmed. */
function paragraph(text: string): string {
  return `<p>${prose(text).replace(/^([^:.<]{1,40}:) /, '<b>$1</b> ')}</p>`;
}
