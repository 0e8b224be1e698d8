import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { dashboards, folder } from './catalogue.ts';

test('the mounted folder holds the generated dashboards and no others', () => {
  expect(readdirSync(folder).sort()).toEqual(dashboards.map(({ uid }) => `${uid}.json`).sort());
});

describe.each(dashboards)('$title', (dashboard) => {
  const committed = JSON.parse(readFileSync(new URL(`${dashboard.uid}.json`, folder), 'utf8'));
  const panels: any[] = committed.panels.filter((panel: any) => panel.type !== 'row');

  test('the committed JSON is not stale', () => {
    expect(committed, 'Run "npm run dashboards"').toEqual(JSON.parse(JSON.stringify(dashboard)));
  });

  test('it links to every dashboard, above the panels', () => {
    const [link] = committed.links;
    expect(link).toMatchObject({ type: 'dashboards', tags: [expect.any(String)] });
    for (const { tags } of dashboards) expect(tags).toEqual(expect.arrayContaining(link.tags));
    // Grafana draws a link or a filter there only when it has no placement.
    expect(JSON.stringify(committed)).not.toContain('inControlsMenu');
  });

  test('every panel has a unit, a description and a query', () => {
    const lacking = panels.filter(
      (panel) => !(panel.fieldConfig.defaults.unit && panel.description && panel.targets.length),
    );
    expect(lacking.map((panel) => panel.title)).toEqual([]);
  });

  test('a panel follows both filters, or says that it does not', () => {
    const follows = ({ expr }: { expr: string }) => expr.includes('$service') && expr.includes('$instance');
    const silent = panels.filter(
      (panel) => !panel.targets.every(follows) && !panel.description.includes('Not filtered'),
    );
    expect(silent.map((panel) => panel.title)).toEqual([]);
  });

  test('the panels fill the grid with no gap or overlap', () => {
    const cells = committed.panels.flatMap(({ gridPos: { x, y, w, h } }: any) =>
      Array.from({ length: w * h }, (_, at) => (y + Math.floor(at / w)) * 24 + x + (at % w)),
    );
    expect(cells.toSorted((a: number, b: number) => a - b)).toEqual([...cells.keys()]);
  });
});
