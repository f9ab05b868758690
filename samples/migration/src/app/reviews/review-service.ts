import type { CatalogService } from '../books/catalog-service';
import { Review } from './review';
import type { ReviewRepository } from './review-repository';

export class ReviewService {
  constructor(
    private readonly reviews: ReviewRepository,
    private readonly catalog: CatalogService,
  ) {}

  /** A member's second review of a book takes the place of the first. */
  write(memberId: string, { bookId, stars }: Omit<Review, 'id'>): Review {
    return this.reviews.save(new Review(`${memberId} ${bookId}`, this.catalog.get(bookId).id, stars));
  }
}
