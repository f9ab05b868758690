export class Book {
  constructor(
    readonly id: string,
    readonly title: string,
    readonly copies: number,
  ) {}
}
