import { readFileSync } from 'node:fs';
import { ServiceCollection } from 'scanwire';
import { generateWith } from '../../../src/generate/shared/generator.js';
import { compiledWiring } from '../../../src/generate/compiled/generator.js';
import { Project } from '../../support/project.js';

/** The first two lines of a wiring module. `lib` scans the folder of that name. */
const PREAMBLE = `import { ServiceCollection, all, contract, input, keyed, lazy, optional, scan, token, use } from 'scanwire';
const lib = scan(import.meta, { import: (url: string) => import(/* @vite-ignore */ url), cache: false, profiles: [] }).from('lib');`;

let runs = 0;

/** An application in a folder, whose wiring runs in this process: in the container, or compiled. */
export class Application {
  readonly project: Project;

  constructor(
    { 'wiring.ts': wiring, ...files }: Record<string, string>,
    private readonly folder = '.',
    project = new Project(),
  ) {
    const all = { ...files, 'wiring.ts': `${PREAMBLE}\n${wiring}` };
    this.project = project.write(
      Object.fromEntries(Object.entries(all).map(([name, text]) => [`${folder}/${name}`, text])),
    );
  }

  path(name: string) {
    return this.project.path(this.folder, name);
  }

  load(name: string) {
    return import(/* @vite-ignore */ this.path(name));
  }

  /** Writes the file, and gives its text. */
  async compile(out = 'services.ts', profiles?: string[]) {
    const place = { module: this.path('wiring.ts'), out: this.path(out) };
    // Afresh, since the generator has to see the scans that the module runs.
    const load = async () => (await this.load(`wiring.ts?${runs++}`)).default;
    await generateWith(undefined, compiledWiring(profiles), { ...place, run: 'all' }, load);
    return readFileSync(place.out, 'utf8');
  }

  async compiled(inputs?: object, out = 'services.ts') {
    await this.compile(out);
    return (await this.load(out)).createProvider(inputs);
  }

  async collection() {
    const wiring = (await this.load('wiring.ts')).default;
    if (wiring instanceof ServiceCollection) return wiring;
    const services = new ServiceCollection();
    await wiring.into(services);
    return services;
  }

  async container(inputs?: object) {
    return (await this.collection()).buildAsync({ inputs, onWarning: 'ignore' });
  }
}
