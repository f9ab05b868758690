import type { ZodType } from 'zod';
import { HttpError } from './http-error';

export class Validator<Body> {
  constructor(private readonly schema: ZodType) {}

  check(body: unknown): Body {
    const { data, error } = this.schema.safeParse(body);
    if (error)
      throw new HttpError(
        400,
        error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`).join('; '),
      );
    return data as Body;
  }
}
