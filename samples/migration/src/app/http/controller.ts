import type { Request } from 'express';

export interface Route {
  readonly method: 'get' | 'post' | 'delete';
  readonly path: string;
  readonly handle: (request: Request) => unknown;
}

export interface Controller {
  routes(): Route[];
}
