export class Loan {
  constructor(
    readonly id: string,
    readonly bookId: string,
    readonly memberId: string,
    readonly due: number,
    readonly returned = false,
  ) {}
}
