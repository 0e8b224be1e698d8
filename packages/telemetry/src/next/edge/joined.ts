import { joinHost } from './host.js';

/** Import this first: other modules take their shared state as they load. */
export const joined = joinHost();
