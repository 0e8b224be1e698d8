import { Faults } from './faults.js';
import type { Diagnosis, Finding, Telemetry } from './model.js';
import { applyTuning, checkTuning, type DiagnoseOptions } from './options.js';
import { batchesOf } from './requests/traces.js';
import { RULES } from './rules/catalogue.js';
import type { Batch, Examination, Rule, Thresholds, Watcher } from './rules/rule.js';
import { BlindSpots } from './skipped.js';
import { endOf } from './trace/tree.js';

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
  const judges = RULES.flatMap((rule) => {
    const setting = options.rules?.[rule.id];
    if (setting === false) return [];
    const thresholds = { ...rule.thresholds, ...(typeof setting === 'object' && setting) } as Thresholds;
    return { watcher: watcherOf(rule, examination, thresholds), faults: new Faults(rule, thresholds) };
  });
  const blindSpots = new BlindSpots(examination, options);
  const routes = new Map<string, number>();

  for (const traces of batchesOf(telemetry.spans)) {
    const all = traces.flatMap((trace) => trace.requests);
    const batch: Batch = { traces, all, requests: options.jobs ? all : all.filter(({ isJob }) => !isJob) };
    for (const { root, route } of batch.requests) {
      const key = `${root.span.service}\n${route}`;
      routes.set(key, (routes.get(key) ?? 0) + 1);
    }
    for (const { watcher, faults } of judges) faults.add(watcher.see?.(batch) ?? []);
    blindSpots.see(batch);
  }
  const findings = judges.flatMap(({ watcher, faults }) => {
    faults.add(watcher.end?.() ?? []);
    return faults.findings((service, route) => routes.get(`${service}\n${route}`) ?? 0);
  });
  return { findings: applyTuning(findings, options), skipped: blindSpots.list() };
}

function examine(
  { spans, logs = [], errors = [], metrics = [] }: Telemetry,
  { complete = false, nowMs, settleMs = 30_000 }: DiagnoseOptions,
): Examination {
  const lastMs = nowMs ?? spans.reduce((last, span) => Math.max(last, endOf(span)), 0);
  return {
    spans,
    logs,
    errors,
    metrics,
    complete,
    live: nowMs !== undefined,
    isSettled: (endMs) => complete || endMs <= lastMs - settleMs,
  };
}

function watcherOf(rule: Rule, examination: Examination, thresholds: Thresholds): Watcher {
  return 'watch' in rule
    ? rule.watch(examination, thresholds)
    : { see: (batch) => rule.find(batch, thresholds, examination) };
}
