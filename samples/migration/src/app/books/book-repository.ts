import { Repository } from '../storage/repository';
import type { Book } from './book';

export class BookRepository extends Repository<Book> {
  protected readonly table = 'books';
}
