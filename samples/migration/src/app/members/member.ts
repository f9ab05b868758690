export class Member {
  constructor(
    readonly id: string,
    readonly email: string,
    readonly passwordHash: string,
  ) {}
}

export interface Credentials {
  readonly email: string;
  readonly password: string;
}
