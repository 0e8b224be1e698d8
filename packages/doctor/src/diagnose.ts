import { findingId } from './finding-id.js';
import { groupBy } from './group-by.js';
import type { Diagnosis, Finding, Telemetry } from './model.js';
import { applyTuning, checkTuning, type DiagnoseOptions } from './options.js';
import { assembleTraces } from './requests/traces.js';
import { RULES } from './rules/catalogue.js';
import type { Examination, Rule, Sighting, Thresholds } from './rules/rule.js';
import { skippedIn } from './skipped.js';
import { printable } from './wording.js';

const MAX_TRACE_IDS = 20;
const MAX_SPAN_IDS = 1000;

/**
 * What is wrong in these traces, the gravest first. Throws an InputError for options that make no sense.
 *
 * @example diagnose({ spans }, { rules: { 'slow-query': { minMs: 100 }, 'untraced-gap': false } })
 */
export function diagnose(telemetry: Telemetry, options: DiagnoseOptions = {}): Finding[] {
  return diagnosisOf(telemetry, options).findings;
}

/** As `diagnose`, with what could not be judged. */
export function diagnosisOf(telemetry: Telemetry, options: DiagnoseOptions = {}): Diagnosis {
  checkTuning(options);
  const examination = examine(telemetry, options);
  const byRoute = groupBy(examination.requests, ({ root, route }) => `${root.span.service}\n${route}`);
  const findings: Finding[] = [];
  for (const rule of RULES) {
    const setting = options.rules?.[rule.id];
    if (setting === false) continue;
    const thresholds = { ...rule.thresholds, ...(typeof setting === 'object' && setting) } as Thresholds;
    const faults = groupBy(
      rule.find(examination, thresholds),
      ({ service, route = '', key }) => `${service}\n${route}\n${key}`,
    );
    for (const [fault, sightings] of faults) {
      const requests = byRoute.get(`${sightings[0]?.service}\n${sightings[0]?.route}`)?.length ?? 0;
      if (sightings.length >= requests * (thresholds.minRate ?? 0))
        findings.push(merge(rule, fault, sightings));
    }
  }
  return { findings: applyTuning(findings, options), skipped: skippedIn(examination, options) };
}

function examine(
  { spans, logs = [], errors = [], metrics = [] }: Telemetry,
  { complete = false, nowMs, settleMs = 30_000, jobs = false }: DiagnoseOptions,
): Examination {
  const traces = assembleTraces(spans);
  const lastMs = nowMs ?? traces.reduce((last, trace) => Math.max(last, trace.startMs + trace.durationMs), 0);
  return {
    traces,
    nodes: traces.flatMap((trace) => trace.nodes),
    requests: traces.flatMap((trace) => trace.requests).filter((request) => jobs || !request.isJob),
    logs,
    errors,
    metrics,
    complete,
    live: nowMs !== undefined,
    isSettled: (endMs) => complete || endMs <= lastMs - settleMs,
  };
}

function merge(rule: Rule, fault: string, sightings: Sighting[]): Finding {
  const traceOf = ({ nodes, traceId }: Sighting): string | undefined => nodes[0]?.span.traceId ?? traceId;
  const countOf = ({ count, nodes }: Sighting): number => count ?? Math.max(1, nodes.length);
  const worst = sightings.sort((a, b) => (b.cost?.timeMs ?? 0) - (a.cost?.timeMs ?? 0))[0] as Sighting;
  const { cost } = worst;
  const traceIds = [...new Set(sightings.map(traceOf))].filter((id) => id !== undefined);
  const shown = cost ? [worst] : sightings.filter((sighting) => traceOf(sighting) === traceIds[0]);
  const spanIds = new Set(shown.flatMap(({ nodes }) => nodes.map(({ span }) => span.spanId)));
  const count = cost ? countOf(worst) : sightings.reduce((sum, sighting) => sum + countOf(sighting), 0);
  return {
    id: findingId(rule.id, fault),
    rule: rule.id,
    severity: rule.severity,
    service: printable(worst.service),
    route: worst.route && printable(worst.route),
    traceIds: traceIds.slice(0, MAX_TRACE_IDS),
    spanIds: [...spanIds].slice(0, MAX_SPAN_IDS),
    summary: worst.summary(count),
    fix: worst.fix,
    lab: rule.lab,
    evidence: {
      traces: traceIds.length,
      count,
      ...(cost && { timeMs: Number(cost.timeMs.toFixed(2)), share: Number(cost.share.toFixed(3)) }),
    },
  };
}
