// Upstream traces mongoose and knex as well as the drivers under them. These leave one span for each query.
import { mongooseCall } from '../databases/mongoose.js';
import { onLoad, type Library } from './loads.js';
import { isEnabled } from './switches.js';

interface Runner {
  client: { driverName: string };
  query: ((this: Runner, ...args: unknown[]) => unknown) & { __original?: Runner['query'] };
}

/** knex's name for each traced driver, and the switch of its instrumentation. */
const DRIVERS: Record<string, string | undefined> = {
  pg: 'pg',
  pgnative: 'pg',
  mysql: 'mysql',
  mysql2: 'mysql2',
  mssql: 'tedious',
};

/** Upstream's own option for this would also silence whatever the app's mongoose hooks call. */
export function markCallsOf(mongooseInstrumentation: object): void {
  Object.assign(mongooseInstrumentation, {
    _callOriginalFunction: (call: () => unknown) => mongooseCall.run({}, call),
  });
}

export function leaveQueriesToDrivers({ directory }: Library): void {
  const when = (library: Library): boolean => library.directory === directory;
  onLoad<{ prototype: Runner }>({ name: 'knex', file: 'lib/execution/runner.js', when }, ({ prototype }) => {
    const { query: traced } = prototype;
    const plain = traced.__original ?? traced;
    prototype.query = function (...args) {
      const driver = DRIVERS[this.client.driverName];
      return (driver && isEnabled(driver) ? plain : traced).apply(this, args);
    };
  });
}
