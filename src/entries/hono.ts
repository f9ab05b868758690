export { HttpContext, HttpRequest, addRequestScopes, requestScopes, scopeOf } from '../http/hono.js';
export type { RequestScopeOptions } from '../http/request-scope.js';
