export class Review {
  constructor(
    readonly id: string,
    readonly bookId: string,
    readonly stars: number,
  ) {}
}
