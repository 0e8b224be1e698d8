import { availableParallelism, cpus, freemem, totalmem } from 'node:os';
import { constants, monitorEventLoopDelay, PerformanceObserver, performance } from 'node:perf_hooks';
import { getHeapSpaceStatistics, getHeapStatistics } from 'node:v8';
import { histogram } from './instruments.js';
import { observed } from './observed.js';

const DELAY_RESOLUTION_MS = 20;
const GC_TYPES = new Map([
  [constants.NODE_PERFORMANCE_GC_MAJOR, 'major'],
  [constants.NODE_PERFORMANCE_GC_MINOR, 'minor'],
  [constants.NODE_PERFORMANCE_GC_INCREMENTAL, 'incremental'],
  [constants.NODE_PERFORMANCE_GC_WEAKCB, 'weakcb'],
]);

export function observeRuntime(): void {
  observeEventLoop();
  observeHeap();
  observeHeapSpaces();
  observeActiveResources();
  observeProcess();
  observeHost();
}

function gaugeOf(name: string, unit: string, description: string, read: () => number): void {
  observed('gauge', name, { unit, description }).observe((report) => report(read()));
}

function amountOf(name: string, unit: string, description: string, read: () => number): void {
  observed('observed up-down counter', name, { unit, description }).observe((report) => report(read()));
}

/** Shares one reading among the metrics, and the exporters, that are collected together. */
function oncePerCollection<T>(read: () => T): () => T {
  let readAt = -Infinity;
  let reading: T;
  return () => {
    if (performance.now() - readAt > 250) [reading, readAt] = [read(), performance.now()];
    return reading;
  };
}

function observeEventLoop(): void {
  const monitor = monitorEventLoopDelay({ resolution: DELAY_RESOLUTION_MS });
  monitor.enable();
  // Node reports the whole time between two ticks of its timer. Only the excess is delay.
  const seconds = (nanoseconds: number): number =>
    Math.max(0, nanoseconds / 1e6 - DELAY_RESOLUTION_MS) / 1000;
  const delay = oncePerCollection(() => {
    const reading = { p50: monitor.percentile(50), p99: monitor.percentile(99), max: monitor.max };
    monitor.reset();
    return reading;
  });
  for (const statistic of ['p50', 'p99', 'max'] as const) {
    const description = `Event loop delay since the last collection, ${statistic}`;
    gaugeOf(`nodejs.eventloop.delay.${statistic}`, 's', description, () => seconds(delay()[statistic]));
  }

  let last = performance.eventLoopUtilization();
  const utilization = oncePerCollection(() => {
    const previous = last;
    last = performance.eventLoopUtilization();
    return performance.eventLoopUtilization(last, previous).utilization;
  });
  gaugeOf('nodejs.eventloop.utilization', '1', 'Share of the time that the event loop was busy', utilization);
}

function observeHeap(): void {
  amountOf('v8js.memory.heap.used', 'By', 'Heap in use', () => getHeapStatistics().used_heap_size);
  // The conventions replace it with `v8js.memory.heap.space.size`, which does not say when V8 gives up.
  amountOf(
    'v8js.memory.heap.limit',
    'By',
    'Most heap that V8 allows',
    () => getHeapStatistics().heap_size_limit,
  );
  const pauses = histogram('v8js.gc.duration', { unit: 's', description: 'Garbage collection pauses' });
  new PerformanceObserver((list) => {
    for (const entry of list.getEntries()) {
      const { kind } = (entry as unknown as { detail: { kind: number } }).detail;
      pauses.record(entry.duration / 1000, { 'v8js.gc.type': GC_TYPES.get(kind) });
    }
  }).observe({ type: 'gc' });
}

function observeHeapSpaces(): void {
  const spaces = oncePerCollection(getHeapSpaceStatistics);
  for (const [name, field, description] of [
    ['size', 'space_size', 'Memory allocated for a heap space'],
    ['available_size', 'space_available_size', 'Memory still available in a heap space'],
    ['physical_size', 'physical_space_size', 'Memory committed to a heap space'],
  ] as const) {
    const metric = observed('observed up-down counter', `v8js.memory.heap.space.${name}`, {
      unit: 'By',
      description,
    });
    metric.observe((report) => {
      for (const space of spaces()) report(space[field], { 'v8js.heap.space.name': space.space_name });
    });
  }
}

function observeActiveResources(): void {
  const description = 'Handles, requests and timers that keep the event loop alive';
  // A type that is gone reports 0. Left out, it would keep its last value on a dashboard.
  const counts = new Map<string, number>();
  observed('gauge', 'v8js.resource.active', { unit: '{resource}', description }).observe((report) => {
    for (const type of counts.keys()) counts.set(type, 0);
    for (const type of process.getActiveResourcesInfo()) counts.set(type, (counts.get(type) ?? 0) + 1);
    for (const [type, count] of counts) report(count, { 'v8js.resource.type': type });
  });
}

function observeProcess(): void {
  observed('observed counter', 'process.cpu.time', { unit: 's', description: 'CPU time used' }).observe(
    (report) => {
      for (const [mode, microseconds] of Object.entries(process.cpuUsage())) {
        report(microseconds / 1e6, { 'cpu.mode': mode });
      }
    },
  );
  amountOf('process.memory.usage', 'By', 'Resident memory', () => process.memoryUsage.rss());
  gaugeOf('process.uptime', 's', 'Time since the process started', () => process.uptime());
}

function observeHost(): void {
  let last = cpuTimes();
  const busyShare = oncePerCollection(() => {
    const previous = last;
    last = cpuTimes();
    return 1 - (last.idle - previous.idle) / (last.total - previous.total);
  });
  gaugeOf('system.cpu.utilization', '1', "Busy share of the host's CPUs", busyShare);
  amountOf('system.cpu.logical.count', '{cpu}', 'CPUs that the process may use', availableParallelism);
  gaugeOf(
    'system.memory.utilization',
    '1',
    "Used share of the host's memory",
    () => 1 - freemem() / totalmem(),
  );
  const memory = observed('observed up-down counter', 'system.memory.usage', {
    unit: 'By',
    description: 'Host memory',
  });
  memory.observe((report) => {
    const free = freemem();
    report(free, { 'system.memory.state': 'free' });
    report(totalmem() - free, { 'system.memory.state': 'used' });
  });
}

function cpuTimes(): { idle: number; total: number } {
  const sum = { idle: 0, total: 0 };
  for (const { times } of cpus()) {
    sum.idle += times.idle;
    sum.total += times.user + times.nice + times.sys + times.irq + times.idle;
  }
  return sum;
}
