declare const require: (specifier: string) => unknown;

/**
 * Loads reflect-metadata, which holds the marks and what `emitDecoratorMetadata` records. On Node, importing scanwire
 * does so. A bundle for a browser or a worker carries the library only if it uses a mark.
 */
export function loadMetadata(): void {
  // The build puts the library here, behind a function that runs it once.
  if (typeof SCANWIRE_FORMAT !== 'undefined') require('reflect-metadata/lite');
}
