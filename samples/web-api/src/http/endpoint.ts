export interface Answer {
  readonly status: number;
  readonly body: unknown;
}

/** Answers one request. Its class says where it is mounted. */
export interface Endpoint {
  handle(): Answer | Promise<Answer>;
}

export interface EndpointClass {
  new (...args: never[]): Endpoint;
  readonly method: 'get' | 'post' | 'put' | 'delete';
  readonly path: string;
}
