import {
  DashboardBuilder,
  DashboardCursorSync,
  DashboardLinkBuilder,
  DashboardLinkType,
  QueryVariableBuilder,
  RowBuilder,
  VariableRefresh,
  VariableSort,
  type Dashboard,
  type DashboardLink,
} from '@grafana/grafana-foundation-sdk/dashboard';
import { PROMETHEUS, type Panel } from './panels.ts';

const GRID_COLUMNS = 24;
const TAGS = ['spanlab'];

interface Layout {
  uid: string;
  title: string;
  description: string;
  /** From heading to its lines. The panels of a line share its width. */
  sections: Record<string, Panel[][]>;
}

function filter(label: string, among: string): QueryVariableBuilder {
  const query = `label_values(${among}, ${label})`;
  return new QueryVariableBuilder(label)
    .label(label)
    .datasource(PROMETHEUS)
    .query(query)
    .definition(query)
    .refresh(VariableRefresh.OnTimeRangeChanged)
    .sort(VariableSort.AlphabeticalAsc)
    .multi(true)
    .includeAll(true)
    .allValue('.*')
    .current({ text: 'All', value: '$__all' });
}

function linksToOthers(): DashboardLink {
  const link = new DashboardLinkBuilder('Dashboards')
    .type(DashboardLinkType.Dashboards)
    .tags(TAGS)
    .keepTime(true)
    .includeVars(true)
    .build();
  // The SDK's default is the controls menu, where Grafana 12.3 draws no such link (grafana/grafana#115084).
  return { ...link, placement: undefined };
}

/** Gives every dashboard the same filters, time range and links to the others. */
export function dashboard({ uid, title, description, sections }: Layout): Dashboard {
  const builder = new DashboardBuilder(title)
    .uid(uid)
    .description(description)
    .tags(TAGS)
    .readonly()
    .refresh('5s')
    .time({ from: 'now-15m', to: 'now' })
    .tooltip(DashboardCursorSync.Crosshair)
    .link({ build: linksToOthers })
    .withVariable(filter('service', 'target_info'))
    .withVariable(filter('instance', 'target_info{service=~"$service"}'));

  let id = 0;
  for (const [heading, lines] of Object.entries(sections)) {
    builder.withRow(new RowBuilder(heading).id(++id));
    for (const line of lines) {
      for (const panel of line) builder.withPanel(panel.id(++id).span(GRID_COLUMNS / line.length));
    }
  }
  return builder.build();
}
