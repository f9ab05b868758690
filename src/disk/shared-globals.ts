/** Where the Vite plugin leaves an importer that shares the application's module graph. */
export const SHARED_IMPORTER = Symbol.for('scanwire.importer');

/** Where the command line names the module that it runs, which then stands for the script of the process. */
export const ENTRY_MODULE = Symbol.for('scanwire.entry');
