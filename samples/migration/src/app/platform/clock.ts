export const DAY = 24 * 60 * 60 * 1000;

export interface Clock {
  now(): number;
}

export class SystemClock implements Clock {
  now(): number {
    return Date.now();
  }
}
