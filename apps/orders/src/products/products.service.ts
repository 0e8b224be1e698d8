import { Injectable } from '@nestjs/common';
import { Problem, type Product, type ProductList } from '@spanlab/service';
import { ProductsRepository } from './products.repository.js';

@Injectable()
export class ProductsService {
  constructor(private readonly products: ProductsRepository) {}

  async list(): Promise<ProductList> {
    return { products: await this.products.list() };
  }

  /** `field` is what the caller called the id. */
  async require(id: number, field: string): Promise<Product> {
    const product = await this.products.find(id);
    if (!product) throw Problem.about(field, 'is no product in the shop', 404);
    return product;
  }
}
