// With --types it also records the type checker's word on each broken file, for an image that has no compiler.
import { loadCatalogue } from '../catalogue/catalogue.js';
import { compileLabs } from './compile.js';
import { compileErrorOf } from './types.js';

await compileLabs();
if (process.argv.includes('--types')) for (const lab of await loadCatalogue()) await compileErrorOf(lab);
