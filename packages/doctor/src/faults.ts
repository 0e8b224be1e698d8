import { findingId } from './finding-id.js';
import { locationOf } from './location/location.js';
import type { Finding } from './model.js';
import type { Rule, Sighting, Thresholds } from './rules/rule.js';
import { printable } from './wording.js';

const MAX_TRACE_IDS = 20;
const MAX_SPAN_IDS = 1000;
/** So many faint sightings are a habit. */
const HABIT = 3;

interface Fault {
  worst: Sighting;
  sightings: number;
  /** Whether any sighting is more than faint, and any more than mild. */
  clear: boolean;
  grave: boolean;
  count: number;
  /** The most time lost in each trace. */
  traces: Map<string, number>;
  /** Those at fault in the trace of `worst`. */
  spanIds: Set<string>;
}

/** Merges one rule's sightings as they come, and keeps only the worst of each fault. */
export class Faults {
  readonly #byKey = new Map<string, Fault>();

  constructor(
    private readonly rule: Rule,
    private readonly thresholds: Thresholds,
  ) {}

  add(sightings: Iterable<Sighting>): void {
    for (const sighting of sightings) {
      const key = `${sighting.service}\n${sighting.route ?? ''}\n${sighting.key}`;
      let fault = this.#byKey.get(key);
      if (!fault) this.#byKey.set(key, (fault = faultOf(sighting)));
      note(fault, sighting);
    }
  }

  findings(requestsTo: (service: string, route?: string) => number): Finding[] {
    return [...this.#byKey]
      .filter(([, { worst, sightings, clear }]) => {
        const least = requestsTo(worst.service, worst.route) * (this.thresholds.minRate ?? 0);
        return sightings >= least && (clear || sightings >= HABIT);
      })
      .map(([key, fault]) => findingOf(this.rule, key, fault));
  }
}

function faultOf(worst: Sighting): Fault {
  return { worst, sightings: 0, clear: false, grave: false, count: 0, traces: new Map(), spanIds: new Set() };
}

function note(fault: Fault, sighting: Sighting): void {
  const traceId = traceOf(sighting);
  const timeMs = sighting.cost?.timeMs ?? 0;
  fault.sightings++;
  fault.clear ||= !sighting.faint;
  fault.grave ||= !sighting.mild;
  fault.count += countOf(sighting);
  if (traceId) fault.traces.set(traceId, Math.max(timeMs, fault.traces.get(traceId) ?? 0));
  const milder = Number(sighting.mild === true) - Number(fault.worst.mild === true);
  if (milder < 0 || (milder === 0 && timeMs > (fault.worst.cost?.timeMs ?? 0))) {
    fault.worst = sighting;
    fault.spanIds.clear();
  }
  const shown = sighting.cost ? sighting === fault.worst : traceId === fault.traces.keys().next().value;
  if (!shown) return;
  for (const { span } of sighting.nodes) {
    if (fault.spanIds.size < MAX_SPAN_IDS) fault.spanIds.add(span.spanId);
  }
}

function findingOf(rule: Rule, key: string, { worst, grave, count: total, traces, spanIds }: Fault): Finding {
  const { cost } = worst;
  const count = cost ? countOf(worst) : total;
  const first = traceOf(worst);
  const worstFirst = [...traces].sort(([a, x], [b, y]) => Number(b === first) - Number(a === first) || y - x);
  const location = rule.isOfSetup ? undefined : (worst.location ?? locationOf(worst.nodes));
  return {
    id: findingId(rule.id, key),
    rule: rule.id,
    severity: grave ? rule.severity : 'warning',
    service: printable(worst.service),
    route: worst.route && printable(worst.route),
    traceIds: worstFirst.slice(0, MAX_TRACE_IDS).map(([id]) => id),
    spanIds: [...spanIds],
    ...(location && { location }),
    summary: worst.summary(count),
    fix: worst.fix,
    lab: rule.lab,
    evidence: {
      traces: traces.size,
      count,
      ...(cost && { timeMs: Number(cost.timeMs.toFixed(2)), share: Number(cost.share.toFixed(3)) }),
    },
  };
}

function traceOf({ nodes, traceId }: Sighting): string | undefined {
  return nodes[0]?.span.traceId ?? traceId;
}

function countOf({ count, nodes }: Sighting): number {
  return count ?? Math.max(1, nodes.length);
}
