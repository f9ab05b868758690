import { Repository } from '../storage/repository';
import type { Review } from './review';

export class ReviewRepository extends Repository<Review> {
  protected readonly table = 'reviews';
}
