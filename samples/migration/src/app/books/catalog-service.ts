import { HttpError } from '../http/http-error';
import type { Ids } from '../platform/ids';
import { Book } from './book';
import type { BookRepository } from './book-repository';

export class CatalogService {
  constructor(
    private readonly books: BookRepository,
    private readonly ids: Ids,
  ) {}

  add({ title, copies }: Omit<Book, 'id'>): Book {
    return this.books.save(new Book(this.ids.next(), title, copies));
  }

  get(id: string): Book {
    const book = this.books.find(id);
    if (!book) throw new HttpError(404, 'There is no such book.');
    return book;
  }

  list(): Book[] {
    return this.books.all();
  }
}
