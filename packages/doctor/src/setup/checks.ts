import { wrongEndpoints } from './endpoints.js';
import { rivalOwners } from './owners.js';
import { unsupportedLibraries } from './supported.js';
import { tracingOff } from './switches.js';
import { apiMismatches, mixedGenerations } from './versions.js';

export const CHECKS = [
  apiMismatches,
  mixedGenerations,
  unsupportedLibraries,
  rivalOwners,
  wrongEndpoints,
  tracingOff,
];
