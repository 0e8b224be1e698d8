// `npm run backends:build`: gets every program that the backend tests need, and prints where each is.
import { StackError } from '../errors.js';
import { findProgram } from './programs.js';

try {
  for (const name of ['victoria-logs', 'compose', 'jaeger', 'prometheus', 'promtool'] as const) {
    console.log(`${name}: ${await findProgram(name, { onProgress: console.log })}`);
  }
} catch (error) {
  if (!(error instanceof StackError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
