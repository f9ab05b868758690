export { HttpReply, HttpRequest, addRequestScopes, requestScopes, scopeOf } from '../http/fastify.js';
export type { RequestScopeOptions } from '../http/request-scope.js';
