import { afterLastRequest, sides } from '@spanlab/labs/switch';
import * as shop from '../../apps/orders/src/checkout/pay-and-store.js';
import { connect } from '../../apps/orders/src/database/database.js';

const side = sides(import.meta.url, shop);

// The same data through a second pool of the same size, so that exhausting it delays nobody else.
const prisma = connect('orders-lab');
afterLastRequest(() => prisma.$disconnect());

export const checkout: typeof shop.checkout = (parts, draft) =>
  side.isBroken() ? side.broken().checkout({ ...parts, prisma }, draft) : shop.checkout(parts, draft);
