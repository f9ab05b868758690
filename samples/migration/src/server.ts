import express from 'express';
import type { Express, NextFunction, Request, Response } from 'express';
import type { Controller } from './app/http/controller';
import { HttpError } from './app/http/http-error';

export function createServer(controllers: readonly Controller[]): Express {
  const server = express().use(express.json());
  for (const { method, path, handle } of controllers.flatMap((controller) => controller.routes()))
    server[method](path, (request, response) => void response.json(handle(request)));
  return server.use((error: unknown, _request: Request, response: Response, next: NextFunction) => {
    if (error instanceof HttpError) response.status(error.status).json({ error: error.message });
    else next(error);
  });
}
