import { withMongo } from '@spanlab/labs/kit';

/** What MongoDB's `explain` says of one query. */
export interface Plan {
  query: string;
  /** From the first stage to the last. */
  stages: string[];
  documents: number;
  keys: number;
}

type Fields = Record<string, unknown>;

/** Has the profiler note the queries that `work` causes, and then explains each. */
export function plansOf(uri: string, work: () => Promise<unknown>): Promise<Plan[]> {
  return withMongo(uri, async (connection) => {
    const database = connection.getClient().db();
    await database.command({ profile: 2 });
    await work().finally(() => database.command({ profile: 0 }));
    const noted = await database.collection<{ command: Fields }>('system.profile').find().toArray();
    await database.dropCollection('system.profile');

    const queries = noted
      .map(({ command }) => command)
      .filter((command) => command.find ?? command.aggregate);
    return Promise.all(
      queries.map(async ({ find, filter, sort, skip, limit, aggregate, pipeline }) => {
        const query = find ? { find, filter, sort, skip, limit } : { aggregate, pipeline, cursor: {} };
        const explained = await database.command(
          { explain: query, verbosity: 'executionStats' },
          { ignoreUndefined: true },
        );
        return {
          query: find ? `find ${find}` : `aggregate ${aggregate}`,
          stages: valuesAt(valuesAt(explained, 'winningPlan'), 'stage').map(String).reverse(),
          documents: Number(valuesAt(explained, 'totalDocsExamined')[0]),
          keys: Number(valuesAt(explained, 'totalKeysExamined')[0]),
        };
      }),
    );
  });
}

/** The output's nesting differs between query engines and versions. */
function valuesAt(value: unknown, name: string): unknown[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => (key === name ? [inner] : valuesAt(inner, name)));
}

export function examinedBy(plans: Plan[]): number {
  return plans.reduce((sum, { documents, keys }) => sum + Math.max(documents, keys), 0);
}
