import { Injectable } from '@nestjs/common';
import type { Product } from '@spanlab/service';
import { Database } from '../database/database.js';

@Injectable()
export class ProductsRepository {
  constructor(private readonly database: Database) {}

  list(): Promise<Product[]> {
    return this.database.prisma.product.findMany({ orderBy: { id: 'asc' } });
  }

  // Here and in the other repositories, findFirst stands in for findUnique. Prisma merges concurrent
  // findUnique calls into one query, whose span would then belong to only one of the requests.
  find(id: number): Promise<Product | null> {
    return this.database.prisma.product.findFirst({ where: { id } });
  }
}
