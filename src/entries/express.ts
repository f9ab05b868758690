export {
  HttpRequest,
  HttpResponse,
  addRequestScopes,
  requestScopes,
  scopeOf,
  withScope,
} from '../extensions/http/express.js';
export type { RequestScopeOptions } from '../extensions/http/request-scope.js';
