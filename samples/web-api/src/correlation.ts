import { randomBytes } from 'node:crypto';
import type { Request } from 'express';

/** Version, trace id, parent id and flags, as W3C Trace Context has them. Ids of all zeros are invalid. */
const TRACEPARENT = /^00-(?!0{32})([\da-f]{32})-(?!0{16})[\da-f]{16}-[\da-f]{2}$/;

/** Ties together all that one request, or one run of a job, does. A job's scope has no request. */
export class Correlation {
  readonly id: string;

  constructor(request?: Request) {
    this.id = TRACEPARENT.exec(request?.get('traceparent') ?? '')?.[1] ?? randomBytes(16).toString('hex');
  }
}
