import { once } from 'node:events';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { clientOf, expectProblem, newPlayer } from './client.js';

const stack = inject('stack');
const stranger = clientOf(stack.urls.gateway);

describe.each(['fixed', 'broken'])('on the %s side', (variant) => {
  const query = `?variant=${variant}`;

  test('a purchase is taxed, delivered and credited', async () => {
    const { id, call, buy } = await newPlayer(stack);
    expect((await stranger('GET', `/world/players/${id}`)).body).toMatchObject({ items: 0, rank: null });
    const { name, priceCents, rarity } = (await stranger('GET', '/products/5')).body;

    const placed = await buy({ productId: 5 }, undefined, query);
    expect(placed.status).toBe(201);
    expect(priceCents).toBe(1550);
    expect(placed.body).toMatchObject({
      productName: name,
      priceCents,
      taxCents: 124,
      totalCents: 1674,
      status: 'pending',
    });
    await expect
      .poll(async () => (await call('GET', `/orders/${placed.body.id}`)).body)
      .toMatchObject({ status: 'delivered', receipt: expect.stringContaining('$16.74') });
    expect((await stranger('GET', `/world/players/${id}`)).body).toMatchObject({
      items: 1,
      wealth_index: rarity,
      rank: expect.any(Number),
    });
  });

  test('one key makes one order, also when it is sent ten times at once', async () => {
    const { call, buy } = await newPlayer(stack);
    const answers = await Promise.all(Array.from({ length: 10 }, () => buy({ productId: 4 }, 'once', query)));
    expect(answers.map(({ status }) => status).sort()).toEqual([...Array(9).fill(200), 201]);
    expect(new Set(answers.map(({ body }) => body.id)).size).toBe(1);
    expectProblem(await buy({ productId: 6 }, 'once', query), 422, 'Idempotency-Key');
    expectProblem(await buy({ productId: 4, coupon: 'WELCOME' }, 'once', query), 422, 'Idempotency-Key');
    expect((await call('GET', '/orders')).body.total).toBe(1);
  });

  test('a coupon worth more than the product is refused, and stores nothing', async () => {
    const { call, buy } = await newPlayer(stack);
    expectProblem(await buy({ productId: 1, coupon: 'WELCOME' }, undefined, query), 422, 'coupon');
    expect((await call('GET', '/orders')).body.total).toBe(0);
  });
});

test('a delivery is announced on /live', async () => {
  const { username, buy } = await newPlayer(stack);
  const socket = new WebSocket(`${stack.urls.gateway.replace('http', 'ws')}/live`);
  onTestFinished(() => socket.close());
  const news: unknown[] = [];
  socket.onmessage = ({ data }) => news.push(JSON.parse(data));
  await once(socket, 'open');
  await buy({ productId: 24 });
  await expect
    .poll(() => news)
    .toContainEqual({ type: 'delivered', username, productName: 'Fallen star', rarity: 100 });
});

test('both sides quote the same prices', async () => {
  const [broken, fixed] = await Promise.all(
    ['broken', 'fixed'].map((side) => stranger('GET', `/quotes?productId=7&variant=${side}`)),
  );
  expect(fixed.body.quotes).toHaveLength(3);
  expect(fixed.body.fees).toHaveLength(5);
  expect(broken.body).toEqual(fixed.body);
});

test('the product cache answers a second reader, but never a lab run', async () => {
  const cacheResultOf = async (path: string) => {
    const { traceId } = await stranger('GET', path);
    const server = async () => {
      const { spans = [] } = (await clientOf(stack.urls.inspector)('GET', `/api/traces/${traceId}`)).body;
      return spans.find((span: any) => span.service === 'gateway' && span.name === 'GET /products/:id');
    };
    await expect.poll(server).toBeDefined();
    return (await server()).attributes['cache.result'];
  };
  await stranger('GET', '/products/9');
  expect(await cacheResultOf('/products/9')).toBe('hit');
  expect(await cacheResultOf('/products/9?variant=fixed')).toBeUndefined();
});
