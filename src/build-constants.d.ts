/** The module format being built. Undefined when the source runs as it is, so test it with `typeof`. */
declare const SCANWIRE_FORMAT: 'esm' | 'cjs' | undefined;
