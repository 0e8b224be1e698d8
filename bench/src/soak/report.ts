import type { TrafficSummary } from '@spanlab/traffic';
import type { BenchSection, BenchTable, BenchTarget } from '../section.js';
import { FLAT, growthOf, type Growth, type MemorySeries } from './memory.js';
import { FOLLOW_EVERY, type FollowedTraces, type SpanAccount } from './spans.js';

interface Soak {
  seconds: number;
  players: number;
  items: number;
  traffic: TrafficSummary;
  crashes: string[];
  spans: SpanAccount[];
  followed: FollowedTraces;
  memory: MemorySeries;
}

const count = (value: number): string => value.toLocaleString('en');
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

export function report(soak: Soak): BenchSection {
  const { seconds, players, items, traffic, crashes, spans, followed, memory } = soak;
  const growths = Object.entries(memory).map(([name, samples]) => growthOf(name, samples));
  growths.sort((a, b) => b.end - a.end);

  const tables: BenchTable[] = [
    { title: 'Responses', columns: ['Status', 'Requests'], rows: Object.entries(traffic.statuses) },
    {
      title: 'Spans',
      columns: ['Service', 'Exported', 'Dropped', 'Received'],
      rows: spans.map(({ service, exported, dropped, received }) => [service, exported, dropped, received]),
    },
    {
      title: 'Memory, MB',
      columns: ['Process', 'After warm-up', 'At the end', 'Peak'],
      rows: growths.map(({ name, warm, end, peak }) => [name, warm, end, peak]),
    },
  ];
  const targets: BenchTarget[] = [answersTarget(soak), spansTarget(spans, followed), memoryTarget(growths)];
  return {
    id: 'soak',
    title: 'Soak',
    summary: [{ measure: `Soak: ${seconds} s of traffic`, result: outcome(soak, growths), targets }],
    method: [
      `${seconds} s of mixed traffic from \`apps/traffic\` against the whole stack, seeded with ${count(players)} players and ${count(items)} items: ${count(traffic.journeys)} journeys that browse, sign up, buy, watch live updates, open pages and run into the rate limit. The 401s and 429s are part of those journeys. The partners' delays are simulated.`,
      `Spans are checked in two ways: each service's count of exported spans must match the inspector's, and the trace of one request in ${FOLLOW_EVERY} is checked for missing parents.`,
      `Memory is the proportional size (PSS) of each process with its children, so PostgreSQL's shared buffers count once and not once a connection. The first two fifths of the run are the warm-up. Memory is flat if the median of the last fifth is above that of the middle fifth by at most ${FLAT.share * 100}% or ${FLAT.megabytes} MB, whichever is more.`,
    ],
    tables,
    pageTables: tables.slice(1),
    charts: [
      {
        title: 'Memory at the end',
        unit: 'MB',
        bars: growths.map(({ name, end, flat }) => ({
          label: name,
          value: end,
          tone: flat ? 'good' : 'bad',
        })),
      },
    ],
    targets,
    notes: [
      ...crashes.map((name) => `${name} ended during the run.`),
      ...traffic.failures.slice(0, 5).map((failure) => `A journey ended early: ${failure}.`),
    ],
    data: soak,
  };
}

function outcome({ traffic, spans }: Soak, growths: Growth[]): string {
  const memory = growths.every(({ flat }) => flat) ? 'flat' : 'growing';
  return `${count(serverErrors(traffic))} server errors, ${count(lostSpans(spans))} spans lost, memory ${memory}`;
}

function serverErrors({ statuses }: TrafficSummary): number {
  return sum(Object.entries(statuses).map(([status, times]) => (Number(status) >= 500 ? times : 0)));
}

function lostSpans(spans: SpanAccount[]): number {
  return sum(spans.map(({ exported, dropped, received }) => dropped + Math.abs(exported - received)));
}

function answersTarget({ traffic, crashes }: Soak): BenchTarget {
  const failed = serverErrors(traffic);
  return {
    goal: 'No 5xx, and every journey finishes',
    measured: `${count(failed)} of ${count(traffic.requests)} requests; ${traffic.failures.length} journeys ended early`,
    met: traffic.requests > 0 && failed + traffic.failures.length + crashes.length === 0,
  };
}

function spansTarget(spans: SpanAccount[], followed: FollowedTraces): BenchTarget {
  const unaccounted = lostSpans(spans);
  const received = sum(spans.map((account) => account.received));
  return {
    goal: 'No lost span',
    measured: `${count(unaccounted)} of ${count(received)} spans; ${followed.broken.length} of ${count(followed.count)} traces broken`,
    met: received > 0 && unaccounted + followed.broken.length === 0,
  };
}

function memoryTarget(growths: Growth[]): BenchTarget {
  const [warm, end] = [sum(growths.map((each) => each.warm)), sum(growths.map((each) => each.end))];
  const growing = growths.filter(({ flat }) => !flat).map(({ name }) => name);
  return {
    goal: 'Memory is flat after warm-up, in every process',
    measured: `${count(warm)} MB, then ${count(end)} MB in all${growing.length > 0 ? `; still growing: ${growing.join(', ')}` : ''}`,
    met: growing.length === 0,
  };
}
