import { badArgument, requireOneOf, requireOptions, requireText } from '../model/arguments.js';

/** The options of every bundler plugin. Paths are relative to the bundler's root, or else the working directory. */
export interface PluginOptions {
  /** The module that exports the scan. The plugin keeps its generated file current. */
  readonly wiring: string;
  /** The file to write. The default for `src/wiring.ts` is `src/wiring.catalog.ts`, or `src/wiring.compiled.ts`. */
  readonly out?: string;
  /** Writes compiled wiring instead of a catalog. */
  readonly compile?: boolean;
}

/** What a plugin generates, and from what. */
export type PluginSettings = Required<PluginOptions>;

/** The plugins' name in messages. */
export const CALL = 'scanwire';

export function settingsOf(options: Partial<PluginOptions> | undefined): PluginSettings {
  const { wiring, out, compile = false } = requireOptions(CALL, ['wiring', 'out', 'compile'], options);
  requireOneOf(CALL, [true, false], compile);
  if (wiring === undefined && (out !== undefined || compile))
    throw badArgument(CALL, `the option wiring together with ${compile ? 'compile' : 'out'}`, wiring);
  const module = requireText(CALL, 'a path as wiring', wiring);
  const beside = module.replace(
    /(\.[cm]?[jt]s)x?$|$/,
    (_, extension = '.ts') => `.${compile ? 'compiled' : 'catalog'}${extension}`,
  );
  return { wiring: module, out: requireText(CALL, 'a path as out', out ?? beside), compile };
}
