import { randomBytes } from 'node:crypto';
import { type LabContext, type LoadResult, newTrace, type NewTrace } from '@spanlab/labs/kit';
import pg from 'pg';

export interface SignUp extends NewTrace {
  username: string;
  runtime: 'node' | 'edge';
  /** Whether its call to the gateway is cut. */
  fails: boolean;
}

const PATHS = { node: '/api/users', edge: '/api/users/edge' };

/** The runtimes take turns, and one sign-up in five fails. The players are deleted when the side ends. */
export function planSignUps(count: number, context: LabContext): SignUp[] {
  const prefix = `lab-${randomBytes(6).toString('hex')}-`;
  context.defer(async () => {
    const client = new pg.Client({ connectionString: context.stack.databaseUrl });
    await client.connect();
    await client
      .query('DELETE FROM "User" WHERE starts_with(username, $1)', [prefix])
      .finally(() => client.end());
  });
  return Array.from({ length: count }, (_, index) => ({
    ...newTrace(),
    username: `${prefix}${index}`,
    runtime: index % 2 === 0 ? 'node' : 'edge',
    fails: index % 5 === 0,
  }));
}

/** A response is right when it is the new player, or a 503 for a sign-up whose call was cut. */
export function sendSignUps(
  signUps: SignUp[],
  { url, connections }: { url: string; connections: number },
  context: LabContext,
): Promise<LoadResult> {
  const at = (index: number): SignUp => signUps[index % signUps.length] as SignUp;
  return context.load({
    url,
    requests: signUps.length,
    connections,
    request(index) {
      const { runtime, traceparent, username } = at(index);
      return { method: 'POST', path: PATHS[runtime], headers: { traceparent }, body: { username } };
    },
    accept: (status, body, index) =>
      at(index).fails ? status === 503 : status === 201 && body.includes(`"${at(index).username}"`),
  });
}
