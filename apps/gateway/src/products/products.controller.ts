import { Controller, Get, Param } from '@nestjs/common';
import { ApiNotFoundResponse, ApiOkResponse, ApiOperation } from '@nestjs/swagger';
import {
  product,
  productList,
  productParams,
  type Product,
  type ProductList,
  type ProductParams,
} from '@spanlab/service';
import { countStep } from './funnel.js';
import { ProductsService } from './products.service.js';

@Controller('products')
export class ProductsController {
  constructor(private readonly products: ProductsService) {}

  @Get()
  @ApiOperation({ summary: 'Everything in the shop. Cached for 30 s' })
  @ApiOkResponse({ standardSchema: productList })
  list(): Promise<ProductList> {
    countStep('browse');
    return this.products.read('/products');
  }

  @Get(':id')
  @ApiOperation({ summary: 'One product. Cached for 30 s' })
  @ApiOkResponse({ standardSchema: product })
  @ApiNotFoundResponse({ description: 'No such product' })
  read(@Param({ schema: productParams }) { id }: ProductParams): Promise<Product> {
    countStep('view');
    return this.products.read(`/products/${id}`);
  }
}
