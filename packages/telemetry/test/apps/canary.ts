// Plants a secret through every public function. The test looks for each in all that leaves the process.
// A new export needs a line here: a function that plants a secret through it, or the reason why none can pass.
import 'reflect-metadata';
import { createServer } from 'node:http';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { Worker } from 'node:worker_threads';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import * as api from '@opentelemetry/api';
import * as Sentry from '@sentry/node';
import * as ours from '@spanlab/telemetry';
import * as nest from '@spanlab/telemetry/nest';
import * as next from '@spanlab/telemetry/next';
import manifest from '@spanlab/telemetry/package.json' with { type: 'json' };
import { startSentry } from '@spanlab/telemetry/sentry';

type Routes = Record<string, string | (() => unknown)>;

const planted: string[] = [];
let route = '';

/** Known only by the key or the name beside it. */
function word(): string {
  const canary = `CANARY${planted.length}x${route.replace(/[^a-z]/gi, '')}X`;
  planted.push(canary);
  return canary;
}
/** Known by its shape. */
const token = () => `gh${'p'}_${word().padEnd(36, '0')}`;
const fields = () => ({ password: word(), note: `sent ${token()}`, [`by.${token()}`]: 1 });
const nested = () => ({ ...fields(), user: { pin: word() }, headers: [{ name: 'cookie', value: word() }] });
const failure = () => new Error(`refused ${token()}`, { cause: new Error(`password=${word()}`) });
const described = () => ({ description: token(), unit: token() });
const remoteIds = () => ({
  traceId: 'ab'.repeat(16),
  spanId: 'cd'.repeat(8),
  traceFlags: 1,
  isRemote: true,
  traceState: api.createTraceState(`kept=1,vendor=${token()},token=${word()}`),
});

const READS = 'only reads';
const NO_DATA = 'takes no data';
const PASSED_ON = 'baggage goes to the services that the app calls, and to no exporter';
const SET_UP = 'replaces a part of the set-up';

const inSpan = (plant: (span: api.Span) => unknown) => () => ours.withSpan('work', plant);
const inRequest = (plant: () => unknown) => async () => {
  const server = createServer((_request, response) => response.end(void plant())).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token()}?api_key=${word()}`;
  await fetch(url, { headers: { 'x-request-id': token(), 'user-agent': token(), connection: 'close' } });
  server.close();
};
function callDecorated(decorator: MethodDecorator, ...args: unknown[]) {
  const method = decorator({}, 'run', { value: (given: unknown) => given }) as PropertyDescriptor;
  method.value(...args);
}
const newName = () => `canary.${token()}`;

const root: Routes = {
  async startTelemetry() {
    // Its resource comes from the environment here. This is the thread that the preload starts by itself.
    const data = { name: token(), fields: fields(), message: token(), labels: fields() };
    await once(new Worker(new URL('thread.js', import.meta.url), { workerData: data }), 'exit');
  },
  withSpan: () =>
    ours.withSpan(token(), { attributes: nested() }, () => Promise.reject(failure())).catch(() => {}),
  Traced: () =>
    callDecorated(
      ours.Traced({ name: token(), attributes: nested(), captureArguments: true, captureResult: true }),
      nested(),
    ),
  setAttributes: inSpan(() => ours.setAttributes(nested())),
  addEvent: inSpan(() => ours.addEvent(token(), nested())),
  recordError: inSpan(() => ours.recordError(failure())),
  setRequestAttributes: inRequest(() => ours.setRequestAttributes(nested())),
  addRequestEvent: inRequest(() => ours.addRequestEvent(token(), nested())),
  labelRequest: inRequest(() => ours.labelRequest(nested())),
  logger: inRequest(() => {
    ours.logger.debug(nested(), 'held');
    ours.logger.child({ bound: nested() }).error({ ...nested(), err: failure() }, `${token()} %o`, nested());
  }),
  counter: () => ours.counter(newName(), described()).add(1, fields()),
  upDownCounter: () => ours.upDownCounter(newName(), described()).add(1, fields()),
  histogram: () => ours.histogram(newName(), described()).record(1, fields()),
  gauge() {
    const [gauge, labels] = [ours.gauge(newName(), described()), fields()];
    gauge.set(1, fields());
    gauge.observe((report) => report(1, labels));
  },
  Counted: () => callDecorated(ours.Counted({ labels: fields() })),
  Timed: () => callDecorated(ours.Timed({ labels: fields() })),
  CountInstances: () => new (ours.CountInstances({ labels: fields() })(Map) as MapConstructor)(),
  withContext() {
    const carrier = {
      traceparent: `00-${'ab'.repeat(16)}-${'cd'.repeat(8)}-01`,
      tracestate: `vendor=${token()}`,
    };
    ours.withContext(
      carrier,
      inSpan(() => {}),
    );
  },
  withRedaction: 'has a test of its own, on another SDK',
  withBaggage: PASSED_ON,
  ...Object.fromEntries(
    ['getBaggage', 'captureContext', 'correlationId', 'currentTraceId'].map((name) => [name, READS]),
  ),
  ...Object.fromEntries(
    ['bindContext', 'untraced', 'flushTelemetry', 'joinSdk'].map((name) => [name, NO_DATA]),
  ),
};

const HANDS_OVER = 'hands over an instrument or a span of the root entry';
const nestEntry: Routes = {
  TelemetryLogger: () => new nest.TelemetryLogger().error(token(), nested(), failure(), token()),
  TraceService: inSpan(() => new nest.TraceService().setAttributes(nested())),
  MetricService: () => new nest.MetricService().counter(newName()).add(1, fields()),
  async TelemetryModule() {
    const name = newName();
    @Module({
      imports: [nest.TelemetryModule.forRoot({ metrics: { [name]: { type: 'counter', ...described() } } })],
    })
    class AppModule {}
    await NestFactory.createApplicationContext(AppModule, { logger: false });
    ours.counter(name).add();
  },
  Baggage: READS,
  ...Object.fromEntries(
    ['InjectMetric', 'CurrentSpan', 'WithCounter', 'WithUpDownCounter', 'WithHistogram', 'WithGauge'].map(
      (name) => [name, HANDS_OVER],
    ),
  ),
};

const nextEntry: Routes = {
  onRequestError: inSpan(() => next.onRequestError(failure())),
  receiveBrowserSpans() {
    const now = `${Date.now()}000000`;
    const attributes = [{ key: 'password', value: { stringValue: word() } }];
    const ids = { traceId: 'ab'.repeat(16), spanId: 'ef'.repeat(8) };
    const span = { ...ids, name: token(), startTimeUnixNano: now, endTimeUnixNano: now, attributes };
    const body = JSON.stringify({ resourceSpans: [{ scopeSpans: [{ spans: [span] }] }] });
    const headers = { 'content-type': 'application/json' };
    return next.receiveBrowserSpans(new Request('http://127.0.0.1/', { method: 'POST', headers, body }));
  },
  registerTelemetry: 'passes its options to startTelemetry and startSentry',
};

const sentryEntry: Routes = {
  startSentry() {
    Sentry.addBreadcrumb({ message: token(), data: nested() });
    const details = {
      tags: { password: word() },
      extra: nested(),
      contexts: { order: nested() },
      fingerprint: [token()],
    };
    Sentry.captureException(Object.assign(failure(), { name: token() }), details);
    Sentry.captureMessage(token());
  },
};

const tracer = api.trace.getTracer('shop');
const meter = api.metrics.getMeter('shop');
const observing = (create: (name: string, options: object) => api.Observable) => () => {
  const attributes = fields();
  create.call(meter, newName(), described()).addCallback((result) => result.observe(1, attributes));
};
const scope = () => [token(), token(), { schemaUrl: `https://shop.test/${token()}` }] as const;
const excused = (reason: string, names: string): Routes =>
  Object.fromEntries(names.split(' ').map((name) => [name, reason]));

/** Each with the object whose methods it must cover. */
const apiParts: Record<string, [object, Routes]> = {
  trace: [
    api.trace,
    {
      getTracer: () => api.trace.getTracer(token(), token()).startSpan('work').end(),
      getTracerProvider: () =>
        api.trace
          .getTracerProvider()
          .getTracer(...scope())
          .startSpan('work')
          .end(),
      setSpanContext: () =>
        tracer.startSpan('work', {}, api.trace.setSpanContext(api.ROOT_CONTEXT, remoteIds())).end(),
      ...excused('is setSpanContext in two steps', 'wrapSpanContext setSpan'),
      ...excused(READS, 'getSpan getActiveSpan getSpanContext isSpanContextValid deleteSpan'),
      ...excused(SET_UP, 'setGlobalTracerProvider disable'),
    },
  ],
  tracer: [
    new api.ProxyTracerProvider().getTracer(''),
    {
      startSpan: () =>
        tracer
          .startSpan(token(), {
            attributes: nested(),
            links: [{ context: remoteIds(), attributes: fields() }],
          })
          .end(),
      startActiveSpan: () => tracer.startActiveSpan(token(), { attributes: fields() }, (span) => span.end()),
    },
  ],
  span: [
    api.trace.wrapSpanContext(api.INVALID_SPAN_CONTEXT),
    {
      setAttribute: inSpan((span) =>
        span.setAttribute('raw', ['Cookie', word()]).setAttribute('db.statement', `SELECT '${word()}'`),
      ),
      setAttributes: inSpan((span) => span.setAttributes(nested())),
      addEvent: inSpan((span) => span.addEvent(token(), fields())),
      addLink: inSpan((span) => span.addLink({ context: remoteIds(), attributes: fields() })),
      addLinks: inSpan((span) => span.addLinks([{ context: remoteIds(), attributes: fields() }])),
      setStatus: inSpan((span) => span.setStatus({ code: api.SpanStatusCode.ERROR, message: token() })),
      updateName: inSpan((span) => span.updateName(token())),
      recordException: inSpan((span) => span.recordException(new Error(token()))),
      ...excused(NO_DATA, 'end isRecording spanContext'),
    },
  ],
  metrics: [
    api.metrics,
    {
      getMeter: () =>
        api.metrics
          .getMeter(...scope())
          .createCounter('scoped')
          .add(1),
      getMeterProvider: () =>
        api.metrics.getMeterProvider().getMeter('other').createCounter('direct').add(1, fields()),
      ...excused(SET_UP, 'setGlobalMeterProvider disable'),
    },
  ],
  meter: [
    api.createNoopMeter(),
    {
      createCounter: () => meter.createCounter(newName(), described()).add(1, nested()),
      createUpDownCounter: () => meter.createUpDownCounter(newName(), described()).add(1, fields()),
      createHistogram: () => meter.createHistogram(newName(), described()).record(1, fields()),
      createGauge: () => meter.createGauge(newName(), described()).record(1, fields()),
      createObservableGauge: observing(meter.createObservableGauge),
      createObservableCounter: observing(meter.createObservableCounter),
      createObservableUpDownCounter: observing(meter.createObservableUpDownCounter),
      addBatchObservableCallback() {
        const [gauge, attributes] = [meter.createObservableGauge('batch'), fields()];
        meter.addBatchObservableCallback((result) => result.observe(gauge, 1, attributes), [gauge]);
      },
      removeBatchObservableCallback: NO_DATA,
    },
  ],
  logs: [
    api.logs,
    {
      getLogger() {
        const [name, version, options] = scope();
        api.logs.getLogger(name, version, { ...options, attributes: fields() }).emit({ body: 'scoped' });
        api.logs.getLogger('@spanlab/telemetry').emit({ body: token() });
      },
      getLoggerProvider: () => api.logs.getLoggerProvider().getLogger('other').emit({ body: token() }),
      ...excused(SET_UP, 'setGlobalLoggerProvider disable'),
    },
  ],
  logger: [
    api.createNoopLogger(),
    {
      emit() {
        const record = { body: nested(), attributes: nested(), eventName: token(), severityText: token() };
        api.logs.getLogger('shop').emit({ ...record, exception: new Error(token()) });
      },
      enabled: READS,
    },
  ],
  propagation: [
    api.propagation,
    {
      extract() {
        const headers = {
          traceparent: `00-${'ab'.repeat(16)}-${'cd'.repeat(8)}-01`,
          tracestate: `vendor=${token()}`,
        };
        tracer.startSpan('work', {}, api.propagation.extract(api.ROOT_CONTEXT, headers)).end();
      },
      ...excused(PASSED_ON, 'inject createBaggage setBaggage'),
      ...excused(READS, 'fields getBaggage getActiveBaggage deleteBaggage'),
      ...excused(SET_UP, 'setGlobalPropagator disable'),
    },
  ],
};

const entries: Record<string, Routes | string> = {
  '.': root,
  './nest': nestEntry,
  './next': nextEntry,
  './sentry': sentryEntry,
  './register': 'exports nothing',
  './next/browser': 'sends to receiveBrowserSpans',
  './testing': 'exports nowhere',
  './package.json': 'is data',
};

function methodsOf(object: object | null): string[] {
  if (!object || object === Object.prototype) return [];
  const own = Object.getOwnPropertyNames(object).filter(
    (name) => typeof Reflect.get(object, name) === 'function',
  );
  return [
    ...own.filter((name) => !/^(?:_|constructor$)/.test(name)),
    ...methodsOf(Object.getPrototypeOf(object)),
  ];
}

const uncovered: string[] = [];
async function plantThrough(part: string, names: string[], routes: Routes) {
  for (const name of new Set(names)) {
    const plant = routes[name];
    route = `${part} ${name}`;
    if (!plant) uncovered.push(route);
    else if (typeof plant === 'function') await plant();
  }
}

ours.startTelemetry({ logs: { spanEvents: true, debugBuffer: 5, file: 'logs/canary.log' } });
startSentry(Sentry, { normalizeDepth: 6, sendTraces: true });
for (const entry of Object.keys(manifest.exports)) {
  const routes = entries[entry];
  if (!routes) uncovered.push(entry);
  else if (typeof routes === 'object')
    await plantThrough(entry, Object.keys(await import(`@spanlab/telemetry${entry.slice(1)}`)), routes);
}
for (const [part, [object, routes]] of Object.entries(apiParts))
  await plantThrough(part, methodsOf(object), routes);
await ours.flushTelemetry();

// What is still waiting at process.exit leaves through a child process.
route = 'exit';
const [lastName, lastMessage, lastLabels] = [token(), token(), fields()];
// In hex, so that this line is not itself a leak.
console.log(`report ${Buffer.from(JSON.stringify({ planted, uncovered })).toString('hex')} end`);
process.stdin.once('data', () => {
  ours.withSpan(lastName, () => ours.logger.info(lastMessage));
  meter.createCounter('last').add(1, lastLabels);
  process.stdout.write('', () => process.exit());
});
