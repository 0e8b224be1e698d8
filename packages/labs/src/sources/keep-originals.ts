// The last step of this package's build.
import { loadCatalogue } from '../catalogue.js';
import { keepOriginals } from './originals.js';

keepOriginals(await loadCatalogue());
