import type { AppName } from '../copies/copy.js';
import type { LabContext, LabStack, Wire } from '../lab.js';
import { scratchDatabase } from './scratch-database.js';
import { tapHttp, tapMongo } from './taps.js';

/**
 * Starts the context's build of `app`, and returns a stack whose requests pass through it.
 * Everything else is the running stack, whose own users see no change.
 */
export async function reroute(app: AppName, context: LabContext): Promise<{ stack: LabStack; wire: Wire }> {
  const { stack, inspector } = context;
  const wire = { mongoQueries: 0, partnerCalls: 0 };

  const mongo = await tapMongo(stack.mongoUri, () => wire.mongoQueries++);
  context.defer(() => mongo?.close());
  const partners = await tapHttp(stack.urls.partners, () => wire.partnerCalls++);
  context.defer(partners.close);

  const env: Record<string, string> = {
    MONGODB_URI: mongo?.url ?? stack.mongoUri,
    PARTNERS_URL: partners.url,
  };
  if (app === 'orders') {
    // On the shared queue, the stack's worker would take the jobs and run them on unedited code.
    Object.assign(env, { DATABASE_URL: await scratchDatabase(context), DELIVERY_WORKER: 'true' });
  }

  const urls = { ...stack.urls, [app]: (await context.launch({ app, inspector, env })).url };
  if (app === 'orders' || app === 'leaderboard') {
    const neighbours = { ORDERS_URL: urls.orders, LEADERBOARD_URL: urls.leaderboard };
    urls.gateway = (await context.launch({ app: 'gateway', inspector, env: neighbours })).url;
  }
  return { stack: { ...stack, urls }, wire };
}
