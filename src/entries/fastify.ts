export {
  HttpReply,
  HttpRequest,
  addRequestScopes,
  requestScopes,
  scopeOf,
} from '../extensions/http/fastify.js';
export type { RequestScopeOptions } from '../extensions/http/request-scope.js';
