import { InputError } from './input-error.js';
import type { Finding, RuleId, SetupRuleId, Severity } from './model.js';
import { isFields } from './read/fields.js';
import { RULES } from './rules/catalogue.js';
import { quoted } from './wording.js';

/** `false` switches a rule off. An object changes its severity or its thresholds. */
export type RuleSetting =
  boolean | { severity?: Severity; [threshold: string]: number | Severity | undefined };

export interface Tuning {
  rules?: Partial<Record<RuleId, RuleSetting>>;
  /** Ids of findings that you have accepted. */
  ignore?: readonly string[];
}

export interface DiagnoseOptions extends Tuning {
  /** Every span has arrived and none was sampled out, as at the end of a test. */
  complete?: boolean;
  /** The time now, if spans are still being received. Otherwise the input ends with its last span. */
  nowMs?: number;
  /** How long after a trace's last span more may still come. The default is 30 seconds. */
  settleMs?: number;
  /** Apply the speed rules to jobs, consumers and scripts too, not only to requests. */
  jobs?: boolean;
}

/** The gravest first. */
export const SEVERITIES: readonly Severity[] = ['error', 'warning', 'info'];

const SETUP_RULES: readonly SetupRuleId[] = [
  'api-version-mismatch',
  'mixed-sdk-versions',
  'unsupported-library',
  'two-tracing-owners',
  'wrong-endpoint',
  'tracing-off',
];

/** Throws an InputError for a setting that would otherwise do nothing, such as a misspelt rule. */
export function checkTuning({ rules = {}, ignore = [] }: Tuning): void {
  if (!isFields(rules)) throw new InputError('`rules` should be an object with a key for each rule');
  if (!Array.isArray(ignore)) throw new InputError('`ignore` should be a list of finding ids');
  const ids: string[] = [...RULES.map((rule) => rule.id), ...SETUP_RULES];
  for (const [id, setting] of Object.entries(rules)) {
    if (!ids.includes(id))
      throw new InputError(`there is no rule ${quoted(id)}. The rules are ${ids.join(', ')}`);
    if (typeof setting === 'boolean') continue;
    if (!isFields(setting)) throw new InputError(`${id} should be true, false or an object of settings`);
    for (const [name, value] of Object.entries(setting)) checkSetting(id, name, value);
  }
}

function checkSetting(id: string, name: string, value: unknown): void {
  const names = ['severity', ...Object.keys(RULES.find((rule) => rule.id === id)?.thresholds ?? {})];
  if (!names.includes(name))
    throw new InputError(`${id} has no setting ${quoted(name)}. It has ${names.join(', ')}`);
  if (name === 'severity') {
    if (!SEVERITIES.includes(value as Severity))
      throw new InputError(`${id}.severity should be error, warning or info`);
    return;
  }
  const [least, most] = /Share|Rate/.test(name) ? [0, 1] : [name.endsWith('Ms') ? 0 : 2, Infinity];
  if (typeof value !== 'number' || !(value >= least && value <= most)) {
    throw new InputError(
      `${id}.${name} should be a number ${most === 1 ? 'from 0 to 1' : `of ${least} or more`}`,
    );
  }
}

/** Drops what is switched off or accepted, sets severities, and puts the gravest and costliest first. */
export function applyTuning(findings: Finding[], { rules = {}, ignore = [] }: Tuning): Finding[] {
  return findings
    .filter((finding) => rules[finding.rule] !== false && !ignore.includes(finding.id))
    .map((finding) => {
      const setting = rules[finding.rule];
      return { ...finding, severity: (typeof setting === 'object' && setting.severity) || finding.severity };
    })
    .sort(
      (a, b) =>
        SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
        (b.evidence.timeMs ?? 0) - (a.evidence.timeMs ?? 0) ||
        (a.id < b.id ? -1 : 1),
    );
}
