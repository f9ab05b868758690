import type { Controller, Route } from '../http/controller';
import type { Validator } from '../http/validator';
import type { SessionService } from '../sessions/session-service';
import type { Review } from './review';
import type { ReviewService } from './review-service';

export class ReviewsController implements Controller {
  constructor(
    private readonly reviews: ReviewService,
    private readonly sessions: SessionService,
    private readonly validator: Validator<Omit<Review, 'id'>>,
  ) {}

  routes(): Route[] {
    const { reviews, sessions, validator } = this;
    return [
      {
        method: 'post',
        path: '/reviews',
        handle: (request) => reviews.write(sessions.memberOf(request), validator.check(request.body)),
      },
    ];
  }
}
