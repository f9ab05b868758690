import type { Controller, Route } from '../http/controller';
import type { Validator } from '../http/validator';
import type { Book } from './book';
import type { CatalogService } from './catalog-service';

export class BooksController implements Controller {
  constructor(
    private readonly catalog: CatalogService,
    private readonly validator: Validator<Omit<Book, 'id'>>,
  ) {}

  routes(): Route[] {
    return [
      { method: 'get', path: '/books', handle: () => this.catalog.list() },
      { method: 'post', path: '/books', handle: ({ body }) => this.catalog.add(this.validator.check(body)) },
    ];
  }
}
