import { runInNewContext } from 'node:vm';
import {
  captureContext,
  counter,
  gauge,
  getBaggage,
  histogram,
  logger,
  setAttributes,
  Traced,
  withBaggage,
  withContext,
  withSpan,
  bindContext,
  recordError,
  Counted,
} from '@spanlab/telemetry';
import { TelemetryLogger } from '@spanlab/telemetry/nest';
import { captureTelemetry, type Capture } from '@spanlab/telemetry/testing';
import * as fc from 'fast-check';
import { firstValueFrom, lastValueFrom, NEVER, of, Subject, throwError } from 'rxjs';
import { beforeEach, describe, expect, test, vi } from 'vitest';

let telemetry: Capture;
const stderr = vi.spyOn(console, 'error').mockImplementation(() => {});
const names = () => telemetry.spans.map((span) => span.name + (span.failed ? '!' : ''));

beforeEach(async () => {
  telemetry = await captureTelemetry({ seriesLimit: 5 });
  stderr.mockClear();
});

/** Applies a decorator as TypeScript would. */
function decorated<T extends (...args: any[]) => any>(decorator: MethodDecorator, method: T) {
  class Shop {
    run() {}
  }
  return (decorator(Shop.prototype, 'run', { value: method }) as PropertyDescriptor).value as T;
}

describe('@Traced', () => {
  test('keeps the name, arity and `this`, and a sync method stays sync', () => {
    const add = decorated(Traced(), function add(this: { base: number }, a: number, b: number) {
      return this.base + a + b;
    });
    expect([add.name, add.length, add.call({ base: 1 }, 2, 3)]).toEqual(['add', 2, 6]);
    expect(names()).toEqual(['Shop.run']);
  });

  test('computes attributes, and captures arguments and result redacted', async () => {
    const options = {
      name: 'sign up',
      kind: 'consumer',
      captureArguments: true,
      captureResult: true,
      resultAttributes: (made: { id: number }, user: { name: string }) => ({
        pair: `${user.name} ${made.id}`,
      }),
    } as const;
    await decorated(Traced(options), async (_user: object) => ({ id: 7 }))({ name: 'ada', password: 'hush' });
    expect(telemetry.spans).toMatchObject([{ name: 'sign up', kind: 'consumer' }]);
    expect(telemetry.spans[0]!.attributes).toEqual({
      'code.arguments.0.name': 'ada',
      'code.arguments.0.password': '[REDACTED]',
      'code.result.id': 7,
      pair: 'ada 7',
    });
  });

  test('an attribute function that throws does not reach the app', () => {
    const attributes = (order: { id: string }) => ({ id: order.id });
    expect(decorated(Traced({ attributes }), () => 'done')()).toBe('done');
    expect(stderr).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('The attributes of Shop.run'));
  });

  test('on a class, it leaves accessors and methods that have their own alone', () => {
    class Cart {
      get size() {
        return 1;
      }
      add() {}
      empty() {}
    }
    Cart.prototype.empty = decorated(Traced('own name'), Cart.prototype.empty);
    Counted()(Cart);
    Traced()(Cart);
    const cart = new Cart();
    cart.add();
    cart.empty();
    expect([cart.size, names()]).toEqual([1, ['Cart.add', 'own name']]);
  });
});

describe('withSpan', () => {
  test('an error marks each span that it passes, is described once, and reaches the caller', async () => {
    const error = new RangeError('no price');
    await expect(withSpan('outer', () => withSpan('inner', () => Promise.reject(error)))).rejects.toBe(error);
    expect(telemetry.spans.map((span) => [span.failed, span.events.length])).toEqual([
      [true, 1],
      [true, 0],
    ]);
    withSpan('another trace', () => recordError(error));
    expect(telemetry.spans[2]!.events).toHaveLength(1);
  });

  test('a lazy thenable, a promise with extras and a Subject come back untouched', () => {
    const query = { then: vi.fn() };
    for (const result of [query, Object.assign(Promise.resolve(), { cancel() {} }), new Subject()]) {
      expect(withSpan('call', () => result)).toBe(result);
    }
    expect(query.then).not.toHaveBeenCalled();
  });

  test('a promise from another realm, as under Jest, is waited for, and a revoked proxy is only a value', async () => {
    await expect(withSpan('foreign', () => runInNewContext('Promise.reject("gone")'))).rejects.toBe('gone');
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    withSpan('revoked', () => proxy);
    expect(names()).toEqual(['foreign!', 'revoked']);
  });

  test("a generator's span covers its steps, and ends on finish, error or cancel", async () => {
    function* pages(fail = false) {
      yield withSpan('page', () => 1);
      if (fail) throw new Error('gone');
    }
    const finished = withSpan('finished', () => pages());
    expect(names()).toEqual([]);
    expect([...finished]).toEqual([1]);
    expect(telemetry.spans[0]!.parentSpanId).toBe(telemetry.spans[1]!.spanId);
    expect(() => [...withSpan('failed', () => pages(true))]).toThrow('gone');
    const stream = withSpan('cancelled', async function* () {
      yield* pages();
    });
    await stream.next();
    await stream.return();
    expect(names()).toEqual(['page', 'finished', 'page', 'failed!', 'page', 'cancelled']);
  });

  test("an Observable's span ends on finish, error or cancel", async () => {
    const finished = withSpan('finished', () => of(1, 2));
    expect(names()).toEqual([]);
    expect(await lastValueFrom(finished)).toBe(2);
    await expect(
      firstValueFrom(withSpan('failed', () => throwError(() => new Error('gone')))),
    ).rejects.toThrow('gone');
    withSpan('cancelled', () => NEVER)
      .subscribe()
      .unsubscribe();
    expect(names()).toEqual(['finished', 'failed!', 'cancelled']);
  });

  test('attributes are flattened, within limits, whatever they hold', () => {
    const loop: Record<string, unknown> = {};
    loop.self = loop;
    const unreadable = {
      get value() {
        throw new Error('no');
      },
    };
    const order = {
      lines: [{ id: 1n }],
      tags: ['a', 'b'],
      at: new Date(0),
      file: Buffer.alloc(3),
      none: null,
    };
    withSpan('few', () => setAttributes({ order, loop, unreadable, by: { 'ada@shop.test': 1 } }));
    withSpan('many', () => setAttributes({ rows: Array.from({ length: 100_000 }, (_, id) => ({ id })) }));
    expect(telemetry.spans[0]!.attributes).toEqual({
      'order.lines.0.id': '1',
      'order.tags': ['a', 'b'],
      'order.at': '1970-01-01T00:00:00.000Z',
      'order.file': '[3 bytes]',
      'loop.self.self.self.self.self': '[nested too deeply]',
      'unreadable.value': '[unreadable]',
      '[REDACTED]': 1,
    });
    expect(Object.keys(telemetry.spans[1]!.attributes).length).toBeLessThanOrEqual(128);
  });
});

describe('context', () => {
  test('a job is a child or a linked root, with baggage either way, whoever runs it', () => {
    const carrier = withBaggage({ plan: 'pro' }, () => withSpan('order', captureContext));
    const plans = withSpan('poller', () => [
      withSpan('child', { parent: carrier }, () => getBaggage('plan')),
      withSpan('linked', { link: carrier }, () => getBaggage('plan')),
    ]);
    const [order, child, linked, poller] = telemetry.spans;
    expect(plans).toEqual(['pro', 'pro']);
    expect(child).toMatchObject({ traceId: order!.traceId, parentSpanId: order!.spanId });
    expect(linked).toMatchObject({
      parentSpanId: undefined,
      links: [{ traceId: order!.traceId, spanId: order!.spanId }],
    });
    expect([order!.traceId, poller!.traceId]).not.toContain(linked!.traceId);
  });

  test('a bound callback runs where it was bound', () => {
    expect(withBaggage({ plan: 'pro' }, () => bindContext(getBaggage))('plan')).toBe('pro');
  });

  test('any baggage text survives a carrier', () => {
    const words = fc.string({ unit: 'binary', minLength: 1 });
    const property = fc.property(words, words, (key, value) => {
      const json = JSON.stringify(withBaggage({ [`k${key}`]: value }, captureContext));
      expect(withContext(JSON.parse(json), () => getBaggage(`k${key}`))).toBe(value);
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });

  test('oversized or half-encoded baggage, and a carrier of any shape, throw nothing', () => {
    const carrier = withBaggage({ big: 'x'.repeat(100_000), half: '\ud83d', small: '1' }, captureContext);
    expect(carrier).toEqual({ baggage: 'half=%EF%BF%BD,small=1' });
    const anything = fc.oneof(
      fc.jsonValue(),
      fc.record({ traceparent: fc.jsonValue(), baggage: fc.jsonValue() }),
    );
    const property = fc.property(anything, (parent: any) => withSpan('job', { parent }, () => true));
    fc.assert(property, { seed: 4, numRuns: 300 });
  });
});

describe('metrics', () => {
  test('past the limit, series merge and the guilty attribute is named', async () => {
    const views = counter('views');
    for (let id = 0; id < 50; id++) views.add(1, { method: 'GET', url: `/items/${id}` });
    const points = await telemetry.metric('views');
    expect(points).toHaveLength(6);
    expect(points.at(-1)).toEqual({ attributes: { 'otel.metric.overflow': true }, value: 45 });
    expect(stderr).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/views.*"url"/));
    expect(await telemetry.metric('telemetry.series.overflow')).toContainEqual({
      attributes: { metric: 'views', attribute: 'url' },
      value: 45,
    });
  });

  test('a bad name, a clash of kinds and a bad value are told, and record nothing', async () => {
    counter('2 bad').add();
    counter('sales').add(2, { buyer: 'ada@shop.test' });
    histogram('sales').record(5);
    counter('sales').add(NaN);
    expect(stderr.mock.calls.flat()).toEqual([
      expect.stringContaining('"2 bad" records nothing'),
      expect.stringContaining('already a counter'),
      expect.stringContaining('ignored the value NaN'),
    ]);
    expect(await telemetry.metric('sales')).toEqual([{ attributes: { buyer: '[REDACTED]' }, value: 2 }]);
    expect(await (await captureTelemetry()).metric('sales')).toEqual([]);
  });

  test('a gauge can be set and read, and a reader that fails spoils no other', async () => {
    const depth = gauge<{ queue: string }>('queue.depth');
    depth.set(1, { queue: 'a' });
    depth.observe(() => Promise.reject(new Error('database down')));
    depth.observe(async (report) => report(2, { queue: 'b' }));
    expect((await telemetry.metric('queue.depth')).map(({ value }) => value)).toEqual([1, 2]);
    expect(stderr).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('database down'));
  });
});

describe('logs', () => {
  test('bindings, interpolation and errors are redacted', () => {
    const error = new Error('no account for ada@shop.test');
    logger.child({ token: 'hush' }).error({ err: error }, 'failed for %o', { password: 'hush' });
    expect(telemetry.logs).toMatchObject([
      {
        level: 'error',
        message: 'failed for {"password":"[REDACTED]"}',
        attributes: { token: '[REDACTED]', 'exception.message': 'no account for [REDACTED]' },
      },
    ]);
    expect(JSON.stringify(telemetry.logs)).not.toContain('ada@');
  });

  test('a field named level or time spoils no line, and a bigint keeps its digits', () => {
    logger.warn({ level: 'gold', time: 'noon', id: 1234567890123456789n }, 'promoted');
    expect(telemetry.logs).toMatchObject([
      { level: 'warn', attributes: { logged_level: 'gold', logged_time: 'noon', id: '1234567890123456789' } },
    ]);
  });

  test("the Nest logger sorts out Nest's arguments", () => {
    new TelemetryLogger().error('failed', 'Error: x\n    at run (main.js:1:1)', 'Orders');
    new TelemetryLogger().warn({ order: 7 }, 'Orders');
    expect(telemetry.logs).toMatchObject([
      { message: 'failed', attributes: { context: 'Orders', stack: expect.stringContaining('at run') } },
      { level: 'warn', attributes: { context: 'Orders', order: 7 } },
    ]);
  });
});
