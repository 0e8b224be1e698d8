import { PanelBuilder as BarsBuilder } from '@grafana/grafana-foundation-sdk/bargauge';
import * as common from '@grafana/grafana-foundation-sdk/common';
import { ThresholdsConfigBuilder, ThresholdsMode } from '@grafana/grafana-foundation-sdk/dashboard';
import { DataqueryBuilder } from '@grafana/grafana-foundation-sdk/prometheus';
import { PanelBuilder as FigureBuilder } from '@grafana/grafana-foundation-sdk/stat';
import { PanelBuilder as GraphBuilder } from '@grafana/grafana-foundation-sdk/timeseries';

/** The uid is fixed in provisioning/datasources. */
export const PROMETHEUS = { type: 'prometheus', uid: 'prometheus' };

export type Panel = GraphBuilder | FigureBuilder | BarsBuilder;

interface Content {
  title: string;
  description: string;
  /** One of Grafana's unit ids. */
  unit: string;
  /** From legend to PromQL. */
  queries: Record<string, string>;
}

interface Limits {
  /** The value is red from here up. */
  badFrom?: number;
  /** The value is red below this. */
  badBelow?: number;
}

function describe<Builder extends Panel>(
  panel: Builder,
  { title, description, unit, queries }: Content,
  finish: (query: DataqueryBuilder) => DataqueryBuilder,
): Builder {
  const targets = Object.entries(queries).map(([legend, expr], at) =>
    finish(
      new DataqueryBuilder()
        .datasource(PROMETHEUS)
        .expr(expr)
        .legendFormat(legend)
        .refId(String.fromCharCode(65 + at)),
    ),
  );
  panel.title(title).description(description).unit(unit).datasource(PROMETHEUS).targets(targets);
  return panel;
}

function colours({ badFrom, badBelow }: Limits): ThresholdsConfigBuilder {
  const thresholds = new ThresholdsConfigBuilder().mode(ThresholdsMode.Absolute);
  const from = (value: number | null, color: string): { value: number | null; color: string } => ({
    value,
    color,
  });
  if (badFrom !== undefined) return thresholds.steps([from(null, 'green'), from(badFrom, 'red')]);
  if (badBelow !== undefined) return thresholds.steps([from(null, 'red'), from(badBelow, 'green')]);
  return thresholds.steps([from(null, 'blue')]);
}

const lastValue = (): common.ReduceDataOptionsBuilder =>
  new common.ReduceDataOptionsBuilder().calcs(['lastNotNull']);

/** Lines over time. `badFrom` draws a dashed line where an alert starts. */
export function graph(content: Content & Pick<Limits, 'badFrom'> & { exemplars?: true }): GraphBuilder {
  const panel = describe(new GraphBuilder(), content, (query) =>
    query.range().exemplar(content.exemplars ?? false),
  )
    .height(8)
    .min(0)
    .lineWidth(2)
    .fillOpacity(8)
    .legend(
      new common.VizLegendOptionsBuilder()
        .showLegend(true)
        .displayMode(common.LegendDisplayMode.List)
        .placement(common.LegendPlacement.Bottom),
    )
    .tooltip(
      new common.VizTooltipOptionsBuilder()
        .mode(common.TooltipDisplayMode.Multi)
        .sort(common.SortOrder.Descending),
    );
  if (content.badFrom === undefined) return panel;
  const dashed = new common.GraphThresholdsStyleConfigBuilder().mode(common.GraphThresholdsStyleMode.Dashed);
  return panel.thresholds(colours(content)).thresholdsStyle(dashed);
}

/** Big numbers, as they stand at the end of the time range. */
export function figure(content: Content & Limits & { decimals?: number }): FigureBuilder {
  return describe(new FigureBuilder(), content, (query) => query.instant())
    .height(5)
    .decimals(content.decimals ?? 0)
    .reduceOptions(lastValue())
    .graphMode(common.BigValueGraphMode.None)
    .textMode(common.BigValueTextMode.ValueAndName)
    .thresholds(colours(content));
}

/** One bar for each series, as they stand at the end of the time range. */
export function bars(content: Content): BarsBuilder {
  return describe(new BarsBuilder(), content, (query) => query.instant())
    .height(8)
    .min(0)
    .decimals(0)
    .reduceOptions(lastValue())
    .orientation(common.VizOrientation.Horizontal)
    .displayMode(common.BarGaugeDisplayMode.Basic)
    .thresholds(colours({}));
}
