import { z } from 'zod';

export const newOrder = z.strictObject({
  productId: z.int().min(1).max(1_000_000),
  coupon: z.enum(['WELCOME']).optional(),
});
export type NewOrder = z.output<typeof newOrder>;

export const order = z.object({
  id: z.uuid(),
  userId: z.uuid(),
  productId: z.int(),
  productName: z.string(),
  priceCents: z.int(),
  taxCents: z.int(),
  totalCents: z.int(),
  status: z.enum(['pending', 'delivered', 'failed']),
  receipt: z.string().nullable(),
  createdAt: z.iso.datetime(),
  deliveredAt: z.iso.datetime().nullable(),
});
export type Order = z.output<typeof order>;

export const orderList = z.object({ orders: z.array(order), total: z.int() });
export type OrderList = z.output<typeof orderList>;

/** The PostgreSQL channel on which orders announces each delivery to every gateway. */
export const DELIVERY_CHANNEL = 'deliveries';

/** What goes out on that channel, and on to every client of /live. */
export interface DeliveryNews {
  type: 'delivered';
  username: string;
  productName: string;
  rarity: number;
}
