export interface HttpEvent {
  readonly id: string;
  readonly method: string;
  readonly path: string;
  readonly body?: string;
}

export interface HttpResult {
  readonly status: number;
  readonly body: string;
}

export interface Route {
  readonly method: string;
  handle(): Promise<HttpResult>;
}
