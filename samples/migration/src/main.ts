import type { AddressInfo } from 'node:net';
import { contract } from 'scanwire';
import type { Controller } from './app/http/controller';
import { readConfig } from './config';
import { createServer } from './server';
import { wire } from './wiring';

const provider = wire(readConfig(process.env)).build();
const controllers = provider.getAll(contract<Controller>('Controller'));
const server = createServer(controllers).listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
