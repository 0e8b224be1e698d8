import { sides } from '@spanlab/labs/switch';
import * as shop from '../../apps/gateway/src/quotes/gather-offers.js';

const side = sides(import.meta.url, shop);

export const gatherOffers: typeof shop.gatherOffers = (...args) => side.pick().gatherOffers(...args);
