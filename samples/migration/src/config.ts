export interface Config {
  readonly store: 'Memory' | 'File';
  readonly settings: {
    readonly dataFile: string;
    readonly secret: string;
    readonly loanDays: number;
    readonly maxLoans: number;
    readonly centsPerDay: number;
  };
}

export function readConfig(env: Record<string, string | undefined>): Config {
  if (!env.SECRET) throw new Error('Set SECRET, which signs the session tokens.');
  return {
    store: env.DATA_FILE ? 'File' : 'Memory',
    settings: {
      dataFile: env.DATA_FILE ?? '',
      secret: env.SECRET,
      loanDays: 14,
      maxLoans: 3,
      centsPerDay: 20,
    },
  };
}
