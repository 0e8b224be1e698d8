import type { CopyOptions, Lab, LabContext, PromiseContext } from '../lab.js';
import { scratchMongo, scratchPostgres } from './databases.js';
import { startRelay, tapMongo } from './relays.js';

export type Rig = Pick<PromiseContext, 'stack' | 'wire' | 'relays'>;

/** As many players as the stack has by default, and few enough items to seed at once. */
const SMALL_WORLD = { SEED_PLAYERS: '500', SEED_ITEMS: '10000' };

/**
 * For a lab that switches by request: starts a copy of its app with the edit as the broken side, and returns a
 * stack whose requests pass through that copy. It has its own database, so the stack's users see no change.
 */
export async function rigUp({ app, switches }: Lab, context: LabContext): Promise<Rig> {
  const { inspector, sideFile } = context;
  const stack = { ...context.stack, urls: { ...context.stack.urls } };
  const wire = { mongoQueries: 0, mongoBytes: 0, partnerCalls: 0 };
  const relays = {
    partners: await startRelay(context, stack.urls.partners, () => wire.partnerCalls++),
    leaderboard: await startRelay(context, stack.urls.leaderboard),
  };
  if (switches === 'process') return { stack, wire, relays };

  const env: Record<string, string> = {
    PARTNERS_URL: relays.partners.url,
    LEADERBOARD_URL: relays.leaderboard.url,
  };
  if (app === 'leaderboard') {
    stack.mongoUri = await scratchMongo(context);
    Object.assign(env, SMALL_WORLD, { MONGODB_URI: await tapMongo(context, stack.mongoUri, wire) });
  }
  if (app === 'orders') {
    // On the shared queue, the stack's worker would take the jobs and run them on unedited code.
    Object.assign(stack, { databaseUrl: await scratchPostgres(context), hasOwnOrders: true });
    Object.assign(env, { DATABASE_URL: stack.databaseUrl, DELIVERY_WORKER: 'true', SEED_PLAYERS: '0' });
  }
  const launch = async (options: Omit<CopyOptions, 'inspector'>): Promise<void> => {
    stack.urls[options.app] = (await context.launch({ ...options, inspector })).url;
  };
  const launches = [];
  if (app === 'orders') {
    // Through a relay, so that it can start while orders does.
    const toOrders = await startRelay(context, () => stack.urls.orders);
    // A gateway that gave up first would turn an edit that hangs into one that fails.
    launches.push(
      launch({ app: 'gateway', env: { ORDERS_URL: toOrders.url, UPSTREAM_TIMEOUT_MS: '120000' } }),
    );
  }
  launches.push(launch({ app, standIn: sideFile, env }));
  // If one fails, the other must have started before the context can stop it.
  await Promise.allSettled(launches);
  await Promise.all(launches);
  return { stack, wire, relays };
}
