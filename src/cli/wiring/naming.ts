import type { Declaration } from '../../model/declaration.js';
import { injectionsIn } from '../../model/dependency.js';
import type { Dependency } from '../../model/dependency.js';
import { ScanwireError, messageOf, show } from '../../model/errors.js';
import { isPlaceholder } from '../../model/run-time-input.js';
import type { Decoration, Registration } from '../../model/registration.js';
import { declarationOf, isContract, isService, isToken, nameOf } from '../../model/service.js';
import type { TypeRef } from '../../model/service.js';
import type { TypeTable } from '../../model/type-table.js';
import type { Finding, Named, Served } from './wiring.js';

export function nameDeclaration({ name, file, line, external, package: holder }: Declaration): Named {
  return external && holder ? { name, package: holder } : { name, file, line };
}

/** The name of a class, token or contract, with the place of its declaration if a scan has read that. */
export function nameType(type: TypeRef, types: TypeTable): Named {
  if (isContract(type)) {
    const declaration = declarationOf(unlessAmbiguous(() => types.bind(type)));
    return { ...(declaration && nameDeclaration(declaration)), name: nameOf(type) };
  }
  const declaration =
    (typeof type === 'function' && types.describe(type)) ||
    (typeof type === 'function' || isToken(type) ? types.declarationOfClass(type) : undefined);
  return declaration?.name ? nameDeclaration(declaration) : { name: nameOf(type) };
}

export function nameImplementation(registration: Registration, types: TypeTable): Named {
  if (registration.class) return nameType(registration.class, types);
  return { name: (registration.kind === 'factory' && registration.name) || nameOf(registration.service) };
}

export function nameServed(service: TypeRef, key: unknown, types: TypeTable): Served {
  return { service: nameType(service, types), key: key === undefined ? undefined : show(key) };
}

export function nameDecorator({ class: type, name, wrap }: Decoration, types: TypeTable): Named {
  return type ? nameType(type, types) : { name: name ?? (wrap?.name || 'a function') };
}

/** A dependency as a person would declare it. Never shows a value, which may be a secret. */
export function nameDependency(dependency: Dependency): string {
  switch (dependency.kind) {
    case 'one':
    case 'list': {
      const key = dependency.key === undefined ? '' : ` [${show(dependency.key)}]`;
      return nameOf(dependency.type) + (dependency.kind === 'list' ? '[]' : '') + key;
    }
    case 'keyed':
      return `Keyed<${nameOf(dependency.type)}>`;
    case 'factory':
      return `Factory<${nameOf(dependency.type)}>`;
    case 'function':
      return `() => ${nameDependency(dependency.of)}`;
    case 'lazy':
      return `Lazy<${nameDependency(dependency.of)}>`;
    case 'promise':
      return `Promise<${nameDependency(dependency.of)}>`;
    case 'optional':
      return `${nameDependency(dependency.of)} (optional)`;
    case 'derived':
      return `a value from ${nameDependency(dependency.of)}`;
    case 'object':
      return dependency.type ? nameOf(dependency.type) : 'an object';
    case 'value': {
      const { value } = dependency;
      if (isPlaceholder(value) && value['~scanwire'] === 'input') return `input(${show(value.name)})`;
      const inside = injectionsIn(value).map(nameDependency);
      return `a given argument${inside.length > 0 ? `, with ${inside.join(', ')}` : ''}`;
    }
    case 'unknown':
      return 'no service';
  }
}

/** The service that a dependency names: `Store` for `Lazy<Store>`. */
export function nameWanted(dependency: Dependency, types: TypeTable): Named | undefined {
  if ('of' in dependency) return nameWanted(dependency.of, types);
  return 'type' in dependency && dependency.type ? nameType(dependency.type, types) : undefined;
}

/** `place` stands in where the error names no file of its own. */
export function toFinding({ code, message, file, line }: ScanwireError, place?: Named): Finding {
  return typeof file === 'string'
    ? { code, message, file, line: line as number | undefined }
    : { code, message, file: place?.file, line: place?.line };
}

/** Whatever was thrown, as data, for the way between processes and for `--json`. */
export function toFailure(thrown: unknown): Finding & { readonly problems: readonly Finding[] } {
  if (thrown instanceof ScanwireError)
    return { ...toFinding(thrown), problems: thrown.problems.map((problem) => toFinding(problem)) };
  const message = (thrown instanceof Error && thrown.stack) || messageOf(thrown);
  return { code: 'unexpected-error', message, problems: [] };
}

/** A warning, with the classes and the service that its facts name. */
export function toWarning(warning: ScanwireError, types: TypeTable): Finding {
  const subjects = [warning.class, warning.service, warning.decorator, warning.classes]
    .flat()
    .filter(isService);
  const about = subjects.map((each) => nameType(each, types));
  return { ...toFinding(warning, about[0]), about };
}

/** Gives undefined for a contract that fits two declarations. Validation has reported that already. */
export function unlessAmbiguous<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof ScanwireError) return undefined;
    throw error;
  }
}
