export {
  HttpContext,
  HttpRequest,
  addRequestScopes,
  requestScopes,
  scopeOf,
} from '../extensions/http/hono.js';
export type { RequestScopeOptions } from '../extensions/http/request-scope.js';
