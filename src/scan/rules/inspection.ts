import type { ClassDescription, Declaration } from '../../model/declaration.js';
import type { Dependency, Parameter } from '../../model/dependency.js';
import { declarationOf } from '../../model/service.js';

/** A declared type: `file` declares it, or `package` for one from a package. JavaScript's own have neither. */
export interface InspectedType {
  readonly name: string;
  readonly file?: string;
  readonly package?: string;
}

/** A constructor parameter. */
export interface InspectedParameter {
  readonly name: string;
  /** `null` for a primitive, or anything else that names no declaration. */
  readonly type: InspectedType | null;
  readonly many: boolean;
  readonly optional: boolean;
}

/** An exported class, as `inspect()` describes it. */
export interface InspectedClass {
  readonly name: string;
  /** Relative to the base, with `/`. Absent for a class from `fromClasses`. */
  readonly file?: string;
  readonly line?: number;
  readonly abstract: boolean;
  /** Every interface and base class, direct or not. */
  readonly assignableTo: readonly InspectedType[];
  /** Those of the constructor that runs, inherited or not. */
  readonly parameters: readonly InspectedParameter[];
}

function inspectType({ name, file, external, global, package: holder }: Declaration): InspectedType {
  return global ? { name } : (external && holder) || !file ? { name, package: holder } : { name, file };
}

export function inspectParameter({ name, dependency, rest }: Parameter): InspectedParameter {
  let core: Dependency = dependency;
  let optional = false;
  for (; 'of' in core; core = core.of) optional ||= core.kind === 'optional';
  const declaration = 'type' in core ? declarationOf(core.type) : undefined;
  const many = core.kind === 'list' || Boolean(rest);
  return { name, type: declaration ? inspectType(declaration) : null, many, optional };
}

export function inspectClass(description: ClassDescription): InspectedClass {
  const { name, file, line, abstract = false, supertypes, parameters = [] } = description;
  const declarations = new Set(supertypes.map((supertype) => supertype.declaration!));
  return {
    name,
    file,
    line,
    abstract,
    assignableTo: [...declarations].map(inspectType),
    parameters: parameters.map(inspectParameter),
  };
}
