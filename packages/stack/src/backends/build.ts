// `npm run backends:build`: gets the named programs, or all that the backend tests need, and prints where each is.
import { StackError } from '../errors.js';
import { findProgram } from './programs.js';

const BUILT = ['victoria-logs', 'compose', 'jaeger', 'prometheus', 'promtool'] as const;
const asked = process.argv.slice(2);

try {
  if (!asked.every((name) => BUILT.some((known) => known === name)))
    throw new StackError(`It builds ${BUILT.join(', ')}.`);
  for (const name of BUILT.filter((known) => asked.length === 0 || asked.includes(known))) {
    console.log(`${name}: ${await findProgram(name, { onProgress: console.log })}`);
  }
} catch (error) {
  if (!(error instanceof StackError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
