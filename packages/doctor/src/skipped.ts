import { fact } from './conventions/attributes.js';
import { isMarkedFailed } from './conventions/roles.js';
import type { RuleId, Skipped } from './model.js';
import type { DiagnoseOptions, Tuning } from './options.js';
import { type Call, movesData } from './requests/call.js';
import { hasLocalParent, type Request } from './requests/request.js';
import { SPEED_RULES } from './rules/catalogue.js';
import type { Batch, Examination } from './rules/rule.js';
import { counted, quoted } from './wording.js';

const SPEED = SPEED_RULES.map((rule) => rule.id);
const SLOW_CALL_MS = 500;
const NAMED_SERVICES = 3;

/** `where` names the services. */
const CAUSES = {
  jobs: {
    rules: SPEED,
    reason: (count, where) =>
      `The speed of ${counted(count, 'job or script', 'jobs or scripts')} in ${where}: only requests are checked by default. Pass --jobs to include jobs.`,
  },
  'nothing-inside': {
    rules: SPEED,
    reason: (count, where) =>
      `The speed of ${counted(count, 'request')} in ${where}: no request there has a span for a query, a call or other work. Instrument the database and HTTP clients.`,
  },
  'missing-spans': {
    rules: ['untraced-gap', 'unmarked-error'],
    reason: (count, where) =>
      `${counted(count, 'trace')} in ${where} with spans missing: only the parts that arrived were judged.`,
  },
  'still-arriving': {
    rules: ['orphan-span'],
    reason: (count, where) =>
      `Whether spans were lost from ${counted(count, 'trace')} in ${where}: they may still be on their way. Pass --complete if the input holds everything.`,
  },
  'no-query-text': {
    rules: ['n-plus-one', 'duplicate-call'],
    reason: (count, where) =>
      `The text of ${counted(count, 'query', 'queries')} in ${where}: the spans have no db.query.text, so only long loops can be detected.`,
  },
  'no-query-values': {
    rules: ['duplicate-call'],
    reason: (count, where) =>
      `Whether the repeated queries of ${counted(count, 'request')} in ${where} are identical: their values are not recorded.`,
  },
  'no-conventions': {
    rules: ['n-plus-one', 'duplicate-call', 'serial-calls', 'slow-query'],
    reason: (count, where) =>
      `The content of ${counted(count, 'client span')} in ${where}: they have no query, URL or RPC method, so only their number and their failures were judged.`,
  },
  'untraced-callee': {
    rules: SPEED,
    reason: (count, where) =>
      `Why ${counted(count, 'call')} from ${where} took over ${SLOW_CALL_MS} ms: the other side sent no spans.`,
  },
  'no-logs': {
    rules: ['unlinked-error'],
    reason: (count, where) =>
      `Whether the errors of ${counted(count, 'failed request')} in ${where} lead to their traces: the input has no logs or error reports.`,
  },
} satisfies Record<string, { rules: RuleId[]; reason(count: number, where: string): string }>;

const NO_SPANS: Skipped = {
  id: 'no-spans',
  rules: SPEED,
  count: 0,
  reason: 'Traces: the input has no spans.',
};

type Cause = keyof typeof CAUSES;

/** Counts what the rules cannot judge, so that "No findings" never stands for "did not look". */
export class BlindSpots {
  /** For each cause, the count in each service. */
  readonly #counts = new Map<Cause, Map<string, number>>();
  readonly #instrumented = new Set<string>();

  constructor(
    private readonly examination: Examination,
    private readonly options: DiagnoseOptions,
  ) {}

  see({ traces, all }: Batch): void {
    const { logs, errors, isSettled } = this.examination;
    for (const { roots, startMs, durationMs } of traces) {
      const cut = roots.find(({ span }) => hasLocalParent(span)) ?? roots[1];
      if (!cut) continue;
      this.#note('missing-spans', cut.span.service);
      if (hasLocalParent(cut.span) && !isSettled(startMs + durationMs))
        this.#note('still-arriving', cut.span.service);
    }
    for (const request of all) {
      const { span } = request.root;
      if (logs.length + errors.length === 0 && isMarkedFailed(span)) this.#note('no-logs', span.service);
      // A lone call, such as a test's, has no work of its own.
      if (span.kind === 'client' && request.root.children.length > 0 && request.nodes.length === 1) continue;
      if (request.isJob && !this.options.jobs) this.#note('jobs', span.service);
      else this.#seeInside(request, span.service);
    }
  }

  list(): Skipped[] {
    for (const service of this.#instrumented) this.#counts.get('nothing-inside')?.delete(service);
    const skipped = Object.entries(CAUSES).flatMap(([id, cause]): Skipped[] => {
      const counts = [...(this.#counts.get(id as Cause) ?? [])];
      const rules = cause.rules.filter((rule) => this.options.rules?.[rule] !== false);
      if (counts.length === 0 || rules.length === 0) return [];
      const count = counts.reduce((sum, [, one]) => sum + one, 0);
      return [{ id, rules, count, reason: cause.reason(count, listed(counts.map(([name]) => name))) }];
    });
    return [
      ...(this.examination.spans.length === 0 ? [NO_SPANS] : []),
      ...skipped,
      ...switchedOff(this.options),
    ];
  }

  #seeInside(request: Request, service: string): void {
    if (!this.#instrumented.has(service)) {
      if (request.isBare && request.calls.length === 0) this.#note('nothing-inside', service);
      else this.#instrumented.add(service);
    }
    for (const call of request.calls) {
      const cause = doubtAbout(call);
      if (cause) this.#note(cause, service);
    }
    for (const call of request.otherCalls) {
      if (call.type === 'unknown' && movesData(call)) this.#note('no-conventions', service);
    }
    if (request.mostAlike > 1 && repeatsUnseen(request.calls)) this.#note('no-query-values', service);
  }

  #note(cause: Cause, service: string): void {
    let counts = this.#counts.get(cause);
    if (!counts) this.#counts.set(cause, (counts = new Map<string, number>()));
    counts.set(service, (counts.get(service) ?? 0) + 1);
  }
}

export function switchedOff({ rules = {} }: Tuning): Skipped[] {
  const off = (Object.keys(rules) as RuleId[]).filter((id) => rules[id] === false);
  const reason = `${off.join(', ')}: switched off.`;
  return off.length > 0 ? [{ id: 'switched-off', rules: off, count: off.length, reason }] : [];
}

function doubtAbout(call: Call): Cause | undefined {
  const { type, precise } = call;
  const { span, children } = call.node;
  if (type === 'query') return !precise && movesData(call) ? 'no-query-text' : undefined;
  if (span.durationMs > SLOW_CALL_MS && !children.some((child) => child.span.kind === 'server'))
    return 'untraced-callee';
  return precise || fact(span, 'url') || fact(span, 'target') ? undefined : 'no-conventions';
}

function repeatsUnseen(calls: Call[]): boolean {
  const unseen = calls.filter(
    (it) => it.type === 'query' && it.effect === 'read' && it.precise && !it.identity,
  );
  return new Set(unseen.map((call) => call.shape)).size < unseen.length;
}

function listed(services: string[]): string {
  const named = services.sort().slice(0, NAMED_SERVICES).map(quoted).join(', ');
  const more = services.length - NAMED_SERVICES;
  return more > 0 ? `${named} and ${counted(more, 'other service')}` : named;
}
