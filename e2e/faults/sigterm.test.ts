import { setTimeout as sleep } from 'node:timers/promises';
import type { Span } from '@spanlab/doctor';
import { startStack, waitFor, type AppName, type Stack } from '@spanlab/stack';
import { beforeAll, describe, expect, it } from 'vitest';
import { bodyOf, buy, headersOf, send, SERVICES, signUp, SMALL_SEED, type Answer } from './shop.js';

const CLIENTS = 12;

let stack: Stack;

beforeAll(async () => {
  // With so long a delay, the last spans leave a process only if it flushes them on its way out.
  const env = { OTEL_BSP_SCHEDULE_DELAY: '3000' };
  stack = await startStack({ freePorts: true, apps: [...SERVICES, 'web'], seed: SMALL_SEED, env });
  return stack.stop;
});

/** Sends SIGTERM while twelve clients keep calling, starts the app again, and returns every answer. */
async function stopUnderLoad(app: AppName, call: () => Promise<Answer>): Promise<Answer[]> {
  const answers: Answer[] = [];
  let stopped = false;
  const clients = Array.from({ length: CLIENTS }, async (_, index) => {
    await sleep(index * 25); // Out of step, so that some request is always under way.
    while (!stopped) {
      const answer = await call();
      answers.push(answer);
      if (!succeeded(answer)) await sleep(100);
    }
  });
  await waitFor('the load to build', () => answers.length >= 2 * CLIENTS, { intervalMs: 5 });
  const before = answers.length;
  await stack.kill(app, 'SIGTERM');
  stopped = true;
  await Promise.all(clients);
  await stack.restart(app);

  expect(answers.slice(0, before).filter((answer) => !succeeded(answer))).toEqual([]);
  expect(answers.slice(before).some(succeeded), 'a request finished after the signal').toBe(true);
  // One that came too late is refused: by the system, or by the gateway for a service that is gone.
  expect(answers.filter((answer) => !succeeded(answer) && ![0, 503].includes(answer.status))).toEqual([]);
  return answers;
}

const succeeded = ({ status }: Answer) => status >= 200 && status < 300;

/** The app has a request span for each success and for nothing else, and no span lacks its parent. */
async function expectWholeTraces(app: AppName, request: string, sinceMs: number, answers: Answer[]) {
  const search = new URLSearchParams({ sinceMs: String(sinceMs), limit: '20000' });
  await expect
    .poll(
      async () => {
        const { spans }: { spans: Span[] } = await bodyOf(
          send(`${stack.urls.inspector}/api/evidence?${search}`),
        );
        const ids = new Set(spans.map(({ spanId }) => spanId));
        const served = spans.filter(
          ({ service, kind, name }) => service === app && kind === 'server' && name === request,
        );
        return {
          served: [...new Set(served.map(({ traceId }) => traceId))].sort(),
          orphans: spans
            .filter(({ parentSpanId }) => parentSpanId && !ids.has(parentSpanId))
            .map(({ name }) => name),
        };
      },
      { interval: 500 },
    )
    .toEqual({
      served: answers
        .filter(succeeded)
        .map(({ traceId }) => traceId)
        .sort(),
      orphans: [],
    });
}

describe('SIGTERM under load', () => {
  it.each(['gateway', 'orders'] as const)(
    '%s answers every purchase that it accepted, and exports its spans',
    async (app) => {
      const player = await signUp(stack);
      const since = Date.now();
      const answers = await stopUnderLoad(app, () => buy(stack, player));

      const stored = async () => {
        const { orders } = await bodyOf(
          send(`${stack.urls.gateway}/orders?limit=500`, headersOf(stack, player)),
        );
        return orders.map(({ id, status }: any) => `${id} ${status}`).sort();
      };
      await expect.poll(stored, { interval: 500 }).toEqual(
        answers
          .filter(succeeded)
          .map(({ body }) => `${body.id} delivered`)
          .sort(),
      );
      await expectWholeTraces(app, 'POST /orders', since, answers);
    },
  );

  it('leaderboard answers every read that it accepted, and exports its spans', async () => {
    const since = Date.now();
    const url = `${stack.urls.leaderboard}/world/leaderboard?variant=broken`;
    await expectWholeTraces(
      'leaderboard',
      'GET /world/leaderboard',
      since,
      await stopUnderLoad('leaderboard', () => send(url)),
    );
  });

  it('web finishes every page that it accepted, and exports its spans', async () => {
    const since = Date.now();
    await expectWholeTraces(
      'web',
      'GET /shop',
      since,
      await stopUnderLoad('web', () => send(`${stack.urls.web}/shop`)),
    );
  });
});
