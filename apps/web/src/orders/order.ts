import type { Standing } from '@/ranking/ranking';

export interface Order {
  id: string;
  userId: string;
  productId: number;
  productName: string;
  taxCents: number;
  totalCents: number;
  status: 'pending' | 'delivered' | 'failed';
  createdAt: string;
}

/** An order, and where its buyer stands: null before their first item, absent when unknown. */
export interface OrderProgress {
  order: Order;
  standing?: Standing | null;
}
