import { indent } from '../../shared/code.js';
import { when } from './snippet.js';
import type { Features, Snippet } from './snippet.js';

function asyncMethod(name: string, result: string, { waitLoops }: Features, body: string): string {
  const signature = `${name}(service‹: unknown›, key‹?: unknown›)‹: Promise<${result}>›`;
  const watched = `return @watched(this.#holder, async (waiter) => {\n${indent(body)}\n});`;
  return indent(`${when(!waitLoops, 'async ')}${signature} {\n${indent(waitLoops ? watched : body)}\n}`);
}

/** The provider's methods, and how they find a service. */
export const PROVIDER = {
  Registration: ({ scoped, scopeInputs, absence, awaits, generics, waitLoops }) => `‹
/** One answer to a lookup. The last one for a service and key wins, and together they are its list. */
interface Registration {
  /** The class or token. */
  service?: unknown;
  /** The type as it is written, and the bare name and the origin by which a contract knows it. */
  name?: string;
  family?: string;
  from?: string[];${when(generics, '\n  args?: unknown[];\n  /** It stands for the subclasses of its argument that were not known when this file was written. */\n  derived?: true;')}
  key?: unknown;
  only?: 'single' | 'list';
  lifetime(scope: Scope, create: (scope: Scope) => unknown): unknown;
  create(scope: Scope): unknown;${when(awaits, `\n  createAsync?(scope: Scope${when(waitLoops, ', waiter: Task')}): Promise<[unknown]>;`)}${when(scoped, '\n  needsScope?: true;')}${when(scopeInputs, '\n  input?: unknown;')}${when(absence, '\n  whenEmpty?: string;')}
}›`,

  Resolver: (uses) => `
class Resolver {${when(!!uses.startOrder, `\n  /** The hosted services, by their places in their list. */\n  ‹readonly ›'~startOrder' = [${uses.startOrder?.join(', ')}];`)}
  ‹readonly ›#scope‹: Scope›;${when(uses.waitLoops, '\n  ‹readonly ›#holder‹: @Task | undefined›;')}

  constructor(scope‹: Scope›${when(uses.waitLoops, ', holder‹?: Task›')}) {
    this.#scope = scope;${when(uses.waitLoops, '\n    this.#holder = holder;')}
  }

  get(service‹: unknown›, key‹?: unknown›)‹: unknown› {
    const found = this.#one(service, key) ?? @missing(service, key);
    return ${uses.absence ? '@required(found.lifetime(this.#scope, found.create), service, found.whenEmpty)' : 'found.lifetime(this.#scope, found.create)'};
  }

  tryGet(service‹: unknown›, key‹?: unknown›)‹: unknown› {
    const found = this.#one(service, key);
    return found?.lifetime(this.#scope, found.create);
  }

  getAll(service‹: unknown›, key‹?: unknown›)‹: unknown[]› {
    return this.#all(service, key).map((each) => ${uses.absence ? '@required(each.lifetime(this.#scope, each.create), service, each.whenEmpty)' : 'each.lifetime(this.#scope, each.create)'});
  }

${asyncMethod('getAsync', 'unknown', uses, uses.awaits ? `return (await this.#await(this.#one(service, key) ?? @missing(service, key), service${when(uses.waitLoops, ', waiter')}))[0];` : 'return this.get(service, key);')}

${asyncMethod(
  'getAllAsync',
  'unknown[]',
  uses,
  uses.awaits
    ? `const members = this.#all(service, key);
if (!members.some((each) => each.createAsync)) return this.getAll(service, key);
const instances‹: unknown[]› = [];
for (const each of members) instances.push((await this.#await(each, service${when(uses.waitLoops, ', waiter')}))[0]);
return instances;`
    : 'return this.getAll(service, key);',
)}

  has(service‹: unknown›, key‹?: unknown›)‹: boolean› {
    return @find(this.#scope, service).some((each) => each.key === (key ?? undefined) && each.only !== 'list');
  }

  create()‹: never› {
    throw @failure('not-compiled', 'Compiled wiring has no create(). Take a Factory<T, Args> as a parameter.');
  }

  createScope()‹: unknown› {
    const { root } = this.#scope;
    @assertOpen(root);
    const scope = new Scope(${when(uses.inputs, 'root.inputs, ')}root);
    return ${when(uses.waitLoops, 'this.#holder ? new Resolver(scope, this.#holder) : ')}scope.provider;
  }

  provide(service‹: unknown›${when(uses.scopeInputs, ', value‹: unknown›')})‹: this› {${when(
    uses.scopeInputs,
    `
    const scope = this.#scope;
    const input = scope === scope.root ? undefined : this.#one(service, undefined)?.input;
    if (value === undefined) throw @failure('invalid-argument', 'provide() needs a value, but got undefined.');
    if (input && !scope.provided.has(input)) {
      scope.provided.set(input, value);
      return this;
    }`,
  )}
    @assertOpen(this.#scope);
    const message = \`\${@nameOf(service)} cannot be provided: only a scope input can, to a scope, and once.\`;
    throw @failure('invalid-scope-input', message, { service });
  }

  async dispose()‹: Promise<void>› {
    if (this.#scope.disposed) return;
    this.#scope.disposed = true;
    await @disposeOwned(this.#scope);
  }

  [@ASYNC_DISPOSE]()‹: Promise<void>› {
    return this.dispose();
  }

  #one(service‹: unknown›, key‹: unknown›)‹: Registration | undefined› {
    @assertOpen(this.#scope);
    const candidates = @find(this.#scope, service);
    for (let at = candidates.length - 1; at >= 0; at--) {
      const each = candidates[at]‹!›;
      if (each.key === (key ?? undefined) && each.only !== 'list') return ${uses.scoped ? 'this.#reachable(each, service)' : 'each'};
    }
    return undefined;
  }

  #all(service‹: unknown›, key‹: unknown›)‹: Registration[]› {
    @assertOpen(this.#scope);
    return @find(this.#scope, service).filter(
      (each) => each.key === (key ?? undefined) && each.only !== 'single'${when(uses.scoped, ' && this.#reachable(each, service)')},
    );
  }${when(
    uses.scoped,
    `

  #reachable(found‹: Registration›, service‹: unknown›)‹: Registration› {
    if (found.needsScope && this.#scope === this.#scope.root) throw @needsScope(@nameOf(service));
    return found;
  }`,
  )}${when(
    uses.awaits,
    `

  async #await(found‹: Registration›, service‹: unknown›${when(uses.waitLoops, ', waiter‹: Task›')})‹: Promise<[unknown]>› {
    const [instance] = found.createAsync
      ? await found.createAsync(this.#scope${when(uses.waitLoops, ', waiter')})
      : [found.lifetime(this.#scope, found.create)];
    return [@required(instance, service, found.whenEmpty)];
  }`,
  )}
}`,

  indexOf: () => `
function indexOf(all‹: Registration[]›)‹: Map<unknown, Registration[]>› {
  const index = new Map‹<unknown, Registration[]>›();
  const add = (id‹: unknown›, each‹: Registration›)‹: unknown› => index.get(id)?.push(each) ?? index.set(id, [each]);
  for (const each of all) {
    if (each.service) add(each.service, each);
    if (each.name) add(each.name, each);
  }
  return index.set(undefined, all);
}`,

  find: ({ generics, builtIns }) => `
/** The registrations of a class, a token, a name or a contract. */
function find(scope‹: Scope›, service‹: unknown›)‹: Registration[]› {
  return (service ? scope.index.get(service) : undefined) ?? search(scope.index, service);
}

function search(index‹: Map<unknown, Registration[]>›, service‹: unknown›)‹: Registration[]› {
  const { '~scanwire': kind, '~id': id, name = service, package: holder, from = holder${when(generics, ', args = []')} } = Object(service);
  if (typeof service === 'function') {
    // These classes are known by an id, so that this file need not import them.
    if (!Object.getOwnPropertyNames(service).includes('~id')) return [];${when(builtIns, '\n    @builtInClasses.set(id, service‹ as new () => unknown›);')}
    return index.get(id) ?? [];
  }
  if (kind === 'token') return index.get(\`token \${name}\`) ?? [];
  if (typeof name !== 'string' || (kind !== 'contract' && name !== service))
    throw @failure('invalid-argument', 'A lookup needs a class, a token, a contract or the name of an interface.');

  const slot = \`contract \${name}\`;
  if (!index.has(slot)) {
    const isNamed = (each‹: Registration›)‹: boolean› => each.name === name || each.family === name;
    const all = index.get(undefined)‹!›;
    const named = all.some(isNamed) ? all.filter(isNamed) : all.filter((each) => Object(each.service).name === name);
    if (named.length === 0) return [];
    index.set(slot, named);
  }
  const end = \`/\${from}\`.replace(/\\\\/g, '/').replace(/^\\/(\\.*\\/)+/, '/').replace(/(\\.d)?\\.[cm]?[jt]sx?$/, '');
  const ${generics ? 'family' : 'found'} = index.get(slot)‹!›.filter((each) => !from || (each.from?.some((origin) => \`/\${origin}\`.endsWith(end)) ?? true));${when(generics, '\n  const found = @member(family, args);')}
  const names = [...new Set(found.map((each) => each.name ?? each.service))];
  if (names.length < 2) return found;
  throw @failure('ambiguous-contract', \`\${name} fits several types. Ask for one of: \${names.map(@nameOf).join(', ')}.\`);
}`,

  member: () => `
/** The registrations of a generic family for these type arguments. */
function member(family‹: Registration[]›, args‹: unknown[]›)‹: Registration[]› {
  if (!family.some((each) => each.args ?? each.derived)) return family;
  const isSame = (given‹: unknown›, known‹: unknown›)‹: boolean› =>
    given === known || ((typeof given !== 'function' || typeof known === 'string') && @nameOf(given) === nameOf(known));
  const select = (wanted‹: unknown[]›, isDerived‹: boolean›)‹: Registration[]› =>
    family.filter(
      ({ args: known = [], derived = false }) =>
        derived === isDerived && known.length === wanted.length && wanted.every((given, at) => isSame(given, known[at])),
    );
  const exact = select(args, false);
  if (exact.length > 0 || args.length === 0) return exact;
  for (let base = args[0]; typeof base === 'function'; base = Object.getPrototypeOf(base)) {
    const inherited = select([base], true);
    if (inherited.length === 0) continue;
    if (args.length === 1) return inherited;
    throw @failure('not-compiled', \`\${family[0]‹!›.family} was not compiled for these type arguments. Give only the first.\`);
  }
  return select([], true);
}`,

  nameOf: () => `
function nameOf(service‹: unknown›)‹: string› {
  const { name = service, '~scanwire': kind } = Object(service);
  return String(kind === 'contract' ? service : name);
}`,

  missing: () => `
function missing(service‹: unknown›, key‹: unknown›)‹: never› {
  const keyed = key === undefined || key === null ? '' : \` under the key \${@nameOf(key)}\`;
  throw @failure('missing-service', \`\${@nameOf(service)} is not registered\${keyed}.\`, { service, key });
}`,

  failing: () => `
function failing(code‹: string›, message‹: string›)‹: () => never› {
  return () => {
    throw @failure(code, message);
  };
}`,

  builtInClasses: () => `
const builtInClasses = new Map‹<string, new () => unknown>›();`,

  builtIn: () => `
/** An instance of the class that the lookup was made with. */
function builtIn(id‹: string›)‹: unknown› {
  return new (@builtInClasses.get(id)‹!›)();
}`,

  scopeAccessor: () => `
/** Lets a singleton reach the scope of the request or job that calls it. */
function scopeAccessor‹<Accessor>›()‹: Accessor› {
  const storage = new AsyncLocalStorage‹<Provider>›();
  const accessor = {
    get current()‹: unknown› {
      try {
        // A lookup throws once the scope has been disposed.
        return storage.getStore()?.getAll(class {}) && storage.getStore();
      } catch {
        return undefined;
      }
    },
    get(service‹: Service<unknown>›, key‹?: unknown›)‹: unknown› {
      const scope = storage.getStore();
      if (scope) return scope.get(service, key);
      throw @failure('no-current-scope', \`\${@nameOf(service)} was asked of the current scope, but this code runs in none.\`);
    },
    run: (scope‹: Provider›, work‹: () => unknown›)‹: unknown› => storage.run(scope, work),
    dispose: ()‹: void› => storage.disable(),
  };
  return accessor‹ as unknown as Accessor›;
}`,
} satisfies Record<string, Snippet>;
