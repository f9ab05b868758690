export {
  HttpRequest,
  HttpResponse,
  addRequestScopes,
  requestScopes,
  scopeOf,
  withScope,
} from '../http/express.js';
export type { RequestScopeOptions } from '../http/request-scope.js';
