import { token } from 'scanwire';
import { describe, expect, it } from 'vitest';
import { classNamed, collection } from '../container/stand-ins.js';
import { filled } from '../scan/support.js';
import { thrownBy } from '../support/errors.js';
import { moduleNamed, pluginScan } from './support.js';

const Codec = token('Codec');
const wrap = (inner) => `wrapped ${inner}`;
const pluginThat = (register) =>
  filled(pluginScan({ zip: [moduleNamed('Zip', (each) => void register(each))] }).addModules());
const outcomeOf = (services) => {
  const provider = services.build({ onWarning: 'ignore' });
  return [provider.getAll(Codec), provider.failures.map(({ plugin, error }) => `${plugin}: ${error.code}`)];
};

describe('a layer that cannot be made fails the plugin', () => {
  it("whose class lives shorter than the host's earlier decorator", async () => {
    const services = collection().addValue(Codec, 'json').decorate(Codec, wrap, { lifetime: 'singleton' });
    const plugins = pluginScan({ zip: [classNamed('Zip')] });
    await plugins.addClasses().as(Codec).into(services);
    expect(outcomeOf(services)).toEqual([['wrapped json'], ['zip: decorator-lifetime']]);
  });

  it("whose class lives shorter than the host's later decorator", async () => {
    const services = await pluginThat((each) => each.addFactory(Codec, () => 'zip'));
    services.addValue(Codec, 'json').decorate(Codec, wrap, { lifetime: 'singleton' });
    expect(outcomeOf(services)).toEqual([['wrapped json'], ['zip: decorator-lifetime']]);
  });

  it("whose decorator would outlive the host's later registration", async () => {
    const services = await pluginThat((each) => each.tryDecorate(Codec, wrap, { lifetime: 'singleton' }));
    expect(outcomeOf(services.addFactory(Codec, () => 'json'))).toEqual([
      ['json'],
      ['zip: decorator-lifetime'],
    ]);
  });

  it('whose "when" throws at a later registration', async () => {
    const when = (each) => each.class.name === 'Json';
    const services = await pluginThat((each) => each.tryDecorate(Codec, wrap, { when }));
    expect(outcomeOf(services.addValue(Codec, 'json'))).toEqual([['json'], ['zip: invalid-argument']]);
  });

  it('but not for a mistake of the host alone', async () => {
    const services = await pluginThat((each) => each.addValue(Codec, 'zip'));
    services.decorate(Codec, wrap, { lifetime: 'singleton' });
    expect(thrownBy(() => services.addFactory(Codec, () => 'json')).code).toBe('decorator-lifetime');
  });
});

describe("a plugin's eager singleton that is async", () => {
  it('fails the plugin under build(), and starts under buildAsync()', async () => {
    const options = { lifetime: 'singleton', eager: true };
    const services = await pluginThat((each) => each.addAsyncFactory(Codec, async () => 'zip', options));
    expect(outcomeOf(services)).toEqual([[], ['zip: async-service']]);
    expect((await services.buildAsync()).getAll(Codec)).toEqual(['zip']);
  });
});
