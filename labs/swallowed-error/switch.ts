import { sides } from '@spanlab/labs/switch';
import * as shop from '../../apps/orders/src/checkout/attempt.js';

const side = sides(import.meta.url, shop);

export const attempt: typeof shop.attempt = (...args) => side.pick().attempt(...args);
