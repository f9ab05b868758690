export { intercept } from '../interception/intercept.js';
export type { InterceptOptions } from '../interception/intercept.js';
export type { Interceptor, Invocation } from '../interception/invocation.js';
