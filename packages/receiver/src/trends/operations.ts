import type { Span } from '@spanlab/doctor';
import { fact } from '@spanlab/doctor/internal';
import { cut } from '../cut.js';
import type { Operation, Period, RequestTrends } from '../protocol.js';
import { stepsOf } from './steps.js';
import { Timelines, totalsOf } from './timelines.js';

const MOST_OPERATIONS = 300;

type Subject = Pick<Operation, 'service' | 'name' | 'route'>;

export const isRequest = ({ kind }: Span): boolean => kind === 'server' || kind === 'consumer';

/** Rate, errors and duration of each route and job, counted from their spans as they arrive. Head sampling lowers the counts. */
export class Operations {
  readonly #timelines = new Timelines<Subject>(MOST_OPERATIONS, { service: '(other)', name: '(other)' });

  add(spans: Span[], nowMs = Date.now()): void {
    for (const span of spans) if (isRequest(span)) this.#timelines.add(subjectOf(span), span, nowMs);
  }

  services(period: Period): RequestTrends['services'] {
    const steps = stepsOf(period);
    return [...Map.groupBy(this.#timelines.activeIn(steps), ({ subject }) => subject.service)]
      .map(([service, own]) => ({ service, ...totalsOf(own, steps) }))
      .sort((a, b) => a.service.localeCompare(b.service));
  }

  trends(period: Period, wanted: Partial<Subject> = {}): RequestTrends {
    const steps = stepsOf(period);
    const all = this.#timelines.activeIn(steps);
    const ofService = all.filter(({ subject }) => !wanted.service || subject.service === wanted.service);
    const picked = ofService.filter(({ subject }) => !wanted.name || subject.name === wanted.name);
    return {
      period,
      services: this.services(period),
      operations: ofService
        .map((timeline) => ({ ...timeline.subject, ...totalsOf([timeline], steps) }))
        .sort((a, b) => a.service.localeCompare(b.service) || a.name.localeCompare(b.name)),
      points: steps.map((step) => totalsOf(picked, [step])),
    };
  }
}

/** Without a route, the name of an HTTP span may be its path, which anyone can make up. */
function subjectOf(span: Span): Subject {
  const service = cut(span.service);
  const [method, route] = [fact(span, 'method'), fact(span, 'route')];
  if (route) return { service, name: cut(`${method} ${route}`.trim()), route: cut(route) };
  return { service, name: cut(method ? `${method} (no route)` : span.name) };
}
