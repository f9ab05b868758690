import { z } from 'zod';
import { Validator } from './app/http/validator';

const text = z.string().min(1);

/** What each controller accepts as a request's body. */
export const validators: Record<string, Validator<never>> = {
  BooksController: new Validator(z.object({ title: text, copies: z.int().positive() })),
  LoansController: new Validator(z.object({ bookId: text })),
  MembersController: new Validator(z.object({ email: z.email(), password: z.string().min(8) })),
  ReviewsController: new Validator(z.object({ bookId: text, stars: z.int().min(1).max(5) })),
  SessionsController: new Validator(z.object({ email: text, password: text })),
};
