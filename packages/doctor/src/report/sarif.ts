import type { Diagnosis, Finding } from '../model.js';
import { evidenceOf } from './findings.js';

const LEVELS = { error: 'error', warning: 'warning', info: 'note' };
export const SARIF_FINGERPRINT = 'spanlabFinding/v1';

export interface Repository {
  /** The path from the repository's root of a file that a process named, if it is there. */
  find(file: string): string | undefined;
  /** Takes the findings that have no line of their own: GitHub refuses a result without a file. */
  anchor: string;
}

/** A SARIF 2.1.0 log. `known` are the findings that a baseline holds, if there is one. */
export function toSarif(
  { findings, skipped, known }: Diagnosis & { known?: Finding[] },
  repository: Repository,
): object {
  const all = [...findings, ...(known ?? [])];
  const rules = [...new Map(all.map((finding) => [finding.rule, finding])).values()];
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: {
          driver: {
            name: 'spanlab doctor',
            rules: rules.map(({ rule, fix }) => ({
              id: rule,
              shortDescription: { text: rule },
              help: { text: fix },
            })),
          },
        },
        invocations: [
          {
            executionSuccessful: true,
            toolExecutionNotifications: skipped.map(({ id, reason }) => ({
              descriptor: { id },
              level: 'note',
              message: { text: literal(`Not judged: ${reason}`) },
            })),
          },
        ],
        results: all.map((finding, index) => ({
          ...resultOf(finding, repository),
          ruleIndex: rules.findIndex(({ rule }) => rule === finding.rule),
          ...(known && { baselineState: index < findings.length ? 'new' : 'unchanged' }),
        })),
      },
    ],
  };
}

function resultOf(finding: Finding, repository: Repository): object {
  const { id, rule, severity, service, route, summary, fix, location, traceIds } = finding;
  const { file, line, column, function: name } = location ?? {};
  const found = file && repository.find(file);
  const where = route ? `${service}, ${route}` : service;
  const elsewhere = file && !found ? `At ${file}${line ? `:${line}` : ''}.` : '';
  const text = [`In ${where}: ${summary}`, evidenceOf(finding), elsewhere, fix].filter(Boolean).join(' ');
  return {
    ruleId: rule,
    level: LEVELS[severity],
    message: { text: literal(text) },
    locations: [
      {
        physicalLocation: {
          artifactLocation: {
            uri: (found || repository.anchor).split('/').map(encodeURIComponent).join('/'),
          },
          region: found && line ? { startLine: line, startColumn: column } : { startLine: 1 },
        },
        logicalLocations: [{ fullyQualifiedName: name ?? where }],
      },
    ],
    partialFingerprints: { [SARIF_FINGERPRINT]: id },
    properties: { service, route, traceIds },
  };
}

/** In a message, `[text](target)` is a link. */
function literal(text: string): string {
  return text.replace(/\[([^[\]]*)\]\(/g, '\\[$1\\](');
}
