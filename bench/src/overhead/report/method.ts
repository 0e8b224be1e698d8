import { BASKET_LINES } from '../app/protocol.js';
import { format } from '../figures.js';
import type { Plan, RoutePlan } from '../plan.js';
import { SETUPS } from '../setups.js';
import { AT_ONCE, WAVES } from '../trees/check.js';
import { TURNS } from '../turns.js';

export const NOTES = [
  "Compare set-ups by CPU, which is the app's alone. The load generator, the receiver and PostgreSQL share the machine with it, so throughput and latency also depend on the cores that are left.",
  'A set-up that drops spans does not pay for exporting them, so its cost is understated. At 10% sampling, about 10% of spans should arrive, and the first request usually has none to export.',
  `To narrow a run, set \`OVERHEAD_SETUPS\` (${Object.keys(SETUPS).slice(1).join(', ')}) or \`OVERHEAD_PARTS\` (plain, database, startup, outage) to a comma-separated list. \`OVERHEAD_PROFILE_DIR\` gets a CPU profile of each loaded process. \`OVERHEAD_BASELINE\` is the path of another built checkout, whose package is measured beside this one.`,
];

export function method(plan: Plan): string[] {
  const outage = `Outage: the collector resets every connection while \`@spanlab/telemetry\` makes ${format(plan.outageSpans)} spans, ${BASKET_LINES + 1} a request. Then it comes back and reads the app's count of dropped spans.`;
  return [
    ...(plan.starts.most > 0 ? [...setupParagraphs(plan), startParagraph(plan)] : []),
    ...(plan.routes.length > 0 ? loadParagraphs(plan) : []),
    ...(plan.outageSpans > 0 ? [outage] : []),
  ];
}

function setupParagraphs({ setups, rounds }: Plan): string[] {
  return [
    `One Nest app runs under each set-up and exports to a receiver on loopback. Each route makes one span of its own. The OpenTelemetry set-ups send OTLP protobuf, with metrics every 5 s. Figures are medians of ${rounds === 1 ? 'one round' : `${rounds} rounds`}, with the range in brackets. Each round has new processes, in a new order. "Added" is the difference from no telemetry in the same round.`,
    ...setups.filter((id) => id !== 'none').map((id) => `${SETUPS[id].label}: ${SETUPS[id].description}`),
    `Trace check: before any timing, each set-up gets ${AT_ONCE * WAVES} requests to each route, ${AT_ONCE} at a time. Each has a tag that shows in its URL, its own span and its query. The run is void unless every span is in the right trace, under the right parent.`,
  ];
}

function startParagraph({ starts: { least, most } }: Plan): string {
  const times = least === most ? `${least}` : `${least} to ${most}`;
  return `Start-up: a round starts each set-up ${times === '1' ? 'once' : `${times} times`}, interleaved. The targets use the CPU until the app listens. The CPU until it has answered one request and exported its spans and metrics shows any work that was deferred.`;
}

function loadParagraphs({ routes, connections }: Plan): string[] {
  const sizes = (size: Exclude<keyof RoutePlan, 'id'>): string =>
    routes
      .map((route) => `${format(route[size])} (${route.id === 'plain' ? 'empty' : 'PostgreSQL'})`)
      .join(' and ');
  return [
    `Throughput and memory: ${sizes('requests')} requests on ${connections} connections with no pause, after ${sizes('warmUp')} to warm up.`,
    `CPU: ${sizes('inTurns')} more, in ${TURNS} turns that rotate through the set-ups, so that changes in the machine's speed affect all alike. A turn includes exporting its spans.`,
    `Latency: ${sizes('paced')} more at a fixed rate, the same for every set-up and below what the slowest can take.`,
    "Delivered: the share that arrived of all spans in the set-up's checked tree, over all these requests. Spans for opening or awaiting a connection vary, and are left out.",
  ];
}
