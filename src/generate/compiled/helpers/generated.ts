// Nothing imports this folder: build/helper-texts.ts cuts it into the texts that compiled files hold.
// This file stands for what each compiled file declares itself, so that the others can be type-checked.

export type Inputs = object;

export type Services = Record<string, unknown>;
