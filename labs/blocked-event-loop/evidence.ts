import type { Attributes, Span, Telemetry } from '@spanlab/doctor';
import { endOf, formatNumber, type TableExhibit } from '@spanlab/labs/kit';
import { THRESHOLD_MS } from './copy.js';

const MOST_FRAMES = 4;

/** What the span's stall event says. One that used little of the processor is not this lab's. */
export function stallOn({ events }: Span): Attributes | undefined {
  return events
    .map(({ attributes }) => attributes)
    .find((attributes) => Number(attributes['nodejs.eventloop.stall.cpu_ms']) >= THRESHOLD_MS / 2);
}

/** The slowest request for a product, and the sign-in nearest to it. */
export function pairIn(requests: Span[]): { victim?: Span; signIn?: Span } {
  const [victim] = requests
    .filter(({ name }) => name.startsWith('GET'))
    .sort((a, b) => b.durationMs - a.durationMs);
  const distance = (span: Span): number => Math.abs(endOf(span) - (victim ? endOf(victim) : 0));
  const [signIn] = requests
    .filter(({ name }) => name.startsWith('POST'))
    .sort((a, b) => distance(a) - distance(b));
  return { victim, signIn };
}

export function exhibitOf(
  { metrics }: Required<Telemetry>,
  { victim, signIn }: ReturnType<typeof pairIn>,
): TableExhibit {
  const ms = (value = 0): string => `${formatNumber(value)} ms`;
  const delay = metrics.find(({ name }) => name === 'nodejs.eventloop.delay.max');
  const stall = signIn && stallOn(signIn);
  const frames = String(stall?.['code.stacktrace'] ?? '')
    .split('\n', MOST_FRAMES)
    .map((frame) => frame.trim().replace(/file:\S*\//, ''));
  return {
    kind: 'table',
    withTrace: true,
    title: 'A metric, and two requests that ran at the same time',
    columns: ['Where', 'What it says'],
    rows: [
      ['nodejs.eventloop.delay.max', ms((delay?.value ?? 0) * 1000)],
      [`The slowest ${victim?.name}`, `${ms(victim?.durationMs)}, for one query by primary key`],
      [
        `The event on ${signIn?.name}`,
        stall
          ? [`event loop stall, ${ms(Number(stall['nodejs.eventloop.stall.duration_ms']))}`, ...frames].join(
              '\n',
            )
          : 'None',
      ],
    ],
  };
}
