// The container's rules in their plainest form, with no planning or caching, to hold the real one against.

/** Numbers and logs what is made and disposed, and fails where it is told to. */
export class Workshop {
  log = [];
  #serial = 0;

  constructor(private readonly failures) {}

  make(name, args, consumer) {
    const serial = this.#serial++;
    if (this.failures.making.includes(serial)) throw Object.assign(new Error(), { code: 'injected' });
    const id = `${name}#${serial}`;
    this.log.push(`make ${id}(${args.map(idOf).join(' ')})${consumer ? ` for:${consumer}` : ''}`);
    const dispose = async () => {
      await null;
      this.log.push(`dispose ${id}`);
      if (this.failures.disposing.includes(serial)) throw new Error(id);
    };
    return { id, args, dispose };
  }

  /** The `dispose` function of a registration. */
  async end({ id }) {
    this.log.push(`end ${id}`);
  }
}

export function idOf(value) {
  if (value?.items) return `{${idOf(value.items)}}`;
  return Array.isArray(value) ? `[${value.map(idOf)}]` : (value?.id ?? '-');
}

const fail = (code) => Promise.reject({ code });

export class ReferenceContainer {
  root = this.createScope();
  #parts;

  constructor(
    { registrations, decorators, overrides = [] },
    private readonly workshop,
  ) {
    this.#parts = registrations.map((part) =>
      decorators
        .filter(({ service, key }) => service === part.service && key === part.key)
        .reduce((inner, layer) => ({ ...layer, inner, lifetime: layer.lifetime ?? inner.lifetime }), part),
    );
    for (const fake of overrides) {
      const real = this.#answers({ ...fake, how: 'all' });
      const faked = ({ inner, ...part }) =>
        !inner
          ? { ...fake, lifetime: part.lifetime }
          : fake.decorators
            ? { ...part, inner: faked(inner) }
            : faked(inner);
      this.#parts = this.#parts.flatMap((part) =>
        part === real.at(-1) ? faked(part) : real.includes(part) ? [] : part,
      );
    }
  }

  createScope() {
    return { kept: new Map(), owned: [] };
  }

  get isValid() {
    const isSound = (part) =>
      (!part.inner || isSound(part.inner)) &&
      (part.isFactory || part.needs.every((need) => need.how !== 'one' || this.#answers(need).length > 0)) &&
      !(part.lifetime === 'singleton' && this.#beneath(part).some((each) => this.#needsScope(each)));
    return this.#parts.every(isSound);
  }

  async lookUp(need, scope, consumer) {
    const parts = this.#answers(need);
    if (need.how === 'one' && parts.length === 0) return fail('missing-service');
    if (scope === this.root && parts.some((part) => this.#needsScope(part))) return fail('scoped-from-root');
    const instances = [];
    for (const part of parts) instances.push(await this.#instanceOf(part, scope, consumer));
    return need.how === 'all' ? instances : instances[0];
  }

  /** Gives the number of failures. */
  async dispose(scope) {
    let failures = 0;
    for (const instance of scope.owned.toReversed()) await instance.dispose().catch(() => failures++);
    return failures;
  }

  #answers({ service, key, how }) {
    const parts = this.#parts.filter((part) => part.service === service && part.key === key);
    return how === 'all' ? parts : parts.slice(-1);
  }

  #beneath({ inner, isFactory, needs }) {
    return [inner ?? [], isFactory ? [] : needs.flatMap((need) => this.#answers(need))].flat();
  }

  #needsScope(part) {
    if (part.lifetime !== 'transient') return part.lifetime === 'scoped';
    return this.#beneath(part).some((each) => this.#needsScope(each));
  }

  async #instanceOf(part, asker, consumer) {
    const owner = part.lifetime === 'singleton' ? this.root : asker;
    if (owner.kept.has(part)) return owner.kept.get(part);
    const args = part.inner ? [await this.#instanceOf(part.inner, owner, consumer)] : [];
    for (const need of part.needs)
      args.push(await this.lookUp(need, owner, part.isFactory ? undefined : part.name));
    if (part.takesInput && !part.isFactory) args.push({ id: 'secret' });
    const instance = part.isFactory
      ? this.workshop.make(part.name, args, part.lifetime === 'transient' ? consumer : undefined)
      : this.workshop.make(part.name, part.isNested ? [{ items: args }] : args);
    if (part.dispose !== false)
      owner.owned.push(part.dispose ? { dispose: () => this.workshop.end(instance) } : instance);
    if (part.lifetime !== 'transient') owner.kept.set(part, instance);
    return instance;
  }
}
