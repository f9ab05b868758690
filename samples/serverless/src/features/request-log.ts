import type { HttpEvent } from '../shared/http.js';

/** Collects the lines of one request, and writes them as one entry when its scope is disposed. */
export class RequestLog {
  private readonly lines: string[] = [];

  constructor(private readonly event: HttpEvent) {}

  add(line: string): void {
    this.lines.push(line);
  }

  dispose(): void {
    console.log(`[${this.event.id}] ${this.lines.join('; ')}`);
  }
}
