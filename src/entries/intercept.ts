export { intercept } from '../extensions/interception/intercept.js';
export type { InterceptOptions } from '../extensions/interception/intercept.js';
export type { Interceptor, Invocation } from '../extensions/interception/invocation.js';
