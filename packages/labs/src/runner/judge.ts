import { diagnose, type Finding, type Span } from '@spanlab/doctor';
import type { Lab, Observation, Side } from '../lab.js';
import type { SideResult, Verdict } from '../protocol.js';

const SAMPLE_LIMIT = 10_000;

/** Asks whether an observation shows the symptom that `side` describes. */
export function judgeBroken(lab: Lab, side: Side, observation: Observation): SideResult {
  const findings = findingsOf(lab, observation);
  const found = side.rules.map((rule) => ({
    says: `The doctor finds ${rule}`,
    met: find(lab, findings, rule) !== undefined,
  }));
  return resultOf(lab, observation, findings, [...measured(side, observation), ...found]);
}

/** Asks whether an observation is free of the lab's symptom. */
export function judgeFixed(lab: Lab, observation: Observation): SideResult {
  const findings = findingsOf(lab, observation);
  const clear = rulesOf(lab).map((rule): Verdict => {
    const says = `The doctor finds no ${rule}${lab.isSymptom ? ' with this cause' : ''}`;
    const found = find(lab, findings, rule);
    return found ? { says, met: false, expected: 'no finding', actual: found.summary } : { says, met: true };
  });
  return resultOf(lab, observation, findings, [...measured(lab.fixed, observation), ...clear]);
}

export function rulesOf(lab: Lab): string[] {
  return [...new Set([lab.broken, ...(lab.steps ?? [])].flatMap((side) => side.rules))];
}

function findingsOf({ thresholds }: Lab, { evidence, findings = [] }: Observation): Finding[] {
  const all = [...findings, ...diagnose(evidence, { complete: true, rules: thresholds })];
  return [...new Map(all.map((finding) => [finding.id, finding])).values()];
}

function find({ isSymptom = () => true }: Lab, findings: Finding[], rule: string): Finding | undefined {
  return findings.find((finding) => finding.rule === rule && isSymptom(finding));
}

function measured({ expect }: Pick<Side, 'expect'>, { measures }: Observation): Verdict[] {
  return Object.entries(expect).map(([says, test]) => ({ says, met: test(measures) }));
}

function resultOf(lab: Lab, observation: Observation, findings: Finding[], verdicts: Verdict[]): SideResult {
  const own = findings.filter(({ rule }) => rulesOf(lab).includes(rule));
  const spans = (observation.sample ?? defaultSample(observation, own)).slice(0, SAMPLE_LIMIT);
  const sample = { traceId: spans[0]?.traceId, stored: observation.stored ?? false, spans };
  return { measures: observation.measures, findings, verdicts, sample, exhibit: observation.exhibit };
}

/** A finding names spans of its first trace only, so that is the trace worth drawing. */
function defaultSample({ evidence }: Observation, findings: Finding[]): Span[] {
  const traceId = findings.flatMap((finding) => finding.traceIds)[0] ?? evidence.spans[0]?.traceId;
  return evidence.spans.filter((span) => span.traceId === traceId);
}
