import { handler } from './dist/handler.mjs';

const created = await handler({
  id: 'r1',
  method: 'POST',
  path: '/',
  body: 'https://example.com/a/long/path',
});
console.log(created);
console.log(await handler({ id: 'r2', method: 'GET', path: `/${created.body}` }));
console.log(await handler({ id: 'r3', method: 'GET', path: '/unknown' }));
