import { randomBytes, randomUUID } from 'node:crypto';
import { ask, type Copy, type Inspector, type LabContext, PATIENT_EXPORT, send } from '@spanlab/labs/kit';
import type { CpuTimes } from '../vitals.js';

export const THRESHOLD_MS = 50;

export interface Account {
  id: string;
  username: string;
  password: string;
}

export async function startCopy(context: LabContext): Promise<{ copy: Copy; inspector: Inspector }> {
  const inspector = await context.startInspector();
  const copy = await context.launch({
    app: 'orders',
    inspector,
    preload: ['@spanlab/telemetry/register', context.file('../vitals')],
    standIn: context.sideFile,
    heapMb: 256,
    env: {
      ...PATIENT_EXPORT,
      SENTRY_DSN: undefined,
      SEED_PLAYERS: '0',
      TELEMETRY_STALL_THRESHOLD_MS: String(THRESHOLD_MS),
    },
  });
  return { copy, inspector };
}

/** Signs a player up with the orders service at `url`. The player is deleted afterwards. */
export async function signUp(
  context: LabContext,
  url: string,
  password: string = randomUUID(),
): Promise<Account> {
  const body = { username: `lab-${randomBytes(6).toString('hex')}`, password };
  const { answer } = await send<{ id: string }>(context, url, { method: 'POST', path: '/users', body });
  if (answer.status !== 201) throw new Error(`Orders answered ${answer.status} to a sign-up.`);
  const { id } = answer.body;
  const { stack } = context;
  context.defer(() =>
    send({ stack, signal: AbortSignal.timeout(15_000) }, stack.urls.orders, {
      method: 'DELETE',
      path: `/users/${id}`,
    }),
  );
  return { id, ...body };
}

export async function signIn(
  context: LabContext,
  url: string,
  { username, password }: Account,
): Promise<number> {
  return (await send(context, url, { method: 'POST', path: '/credentials', body: { username, password } }))
    .answer.status;
}

/** The event loop's share of the processor time that `work` costs the copy, in percent. A busy machine does not change it. */
export async function shareOnTheLoop(
  context: LabContext,
  copy: Copy,
  work: () => Promise<unknown>,
): Promise<number> {
  const read = async (): Promise<CpuTimes> => (await ask(context, copy, '/health/cpu')).answer.body as never;
  const before = await read();
  await work();
  const after = await read();
  return Math.min(
    100,
    (100 * (after.eventLoopMs - before.eventLoopMs)) / (after.processMs - before.processMs),
  );
}
