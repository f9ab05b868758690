import { z } from 'zod';

/** Set by SERVER_HOST and SERVER_PORT. Port 0 takes any free port. */
export class ServerOptions {
  static options = { schema: z.object({ host: z.string().min(1), port: z.int().min(0).max(65535) }) };

  host = '127.0.0.1';
  port = 3000;
}
