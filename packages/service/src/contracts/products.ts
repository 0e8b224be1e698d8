import { z } from 'zod';
import { digits } from './paging.js';

export const productId = digits(1, 1_000_000);
export const productParams = z.object({ id: productId });
export type ProductParams = z.output<typeof productParams>;

export const product = z.object({
  id: z.int(),
  name: z.string(),
  description: z.string(),
  emoji: z.string(),
  rarity: z.int(),
  priceCents: z.int(),
  tags: z.array(z.string()),
});
export type Product = z.output<typeof product>;

export const productList = z.object({ products: z.array(product) });
export type ProductList = z.output<typeof productList>;
