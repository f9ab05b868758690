/** The module format being built. Undefined when the source runs as it is, so test it with `typeof`. */
declare const SCANWIRE_FORMAT: 'esm' | 'cjs' | undefined;

/** The JSON of the texts that compiled wiring is given, from build/helper-texts.ts. */
declare const SCANWIRE_HELPER_TEXTS: string;
