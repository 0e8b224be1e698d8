import { Controller, Get, Param } from '@nestjs/common';
import { ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import {
  product,
  productList,
  productParams,
  type Product,
  type ProductList,
  type ProductParams,
} from '@spanlab/service';
import { ProductsService } from './products.service.js';

@Controller('products')
export class ProductsController {
  constructor(private readonly products: ProductsService) {}

  @Get()
  @ApiOperation({ summary: 'Every product, from the database' })
  @ApiOkResponse({ standardSchema: productList })
  list(): Promise<ProductList> {
    return this.products.list();
  }

  @Get(':id')
  @ApiOperation({ summary: 'One product, from the database' })
  @ApiOkResponse({ standardSchema: product })
  read(@Param({ schema: productParams }) { id }: ProductParams): Promise<Product> {
    return this.products.require(id, 'id');
  }
}
