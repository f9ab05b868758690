import { ServiceCollection, all, keyed, scan, token } from 'scanwire';
import { addConfiguration, addOptions, options } from 'scanwire/options';
import { describe, expect, it } from 'vitest';
import { rejectionOf } from '../../support/errors.js';
import { configured, keysRefused } from './support.js';

const Limits = token('Limits');
const SOURCE = { upload: { most: 9 }, files: { most: 7 } };

class UploadOptions {
  most = 1;
}
const taking = (wanted) =>
  class Uploader {
    static inject = [wanted];
    constructor(readonly limits) {}
  };
const rule = (...types) =>
  scan()
    .fromClasses(...types)
    .addClasses();

function marked(binding?) {
  class UploadOptions {
    most = 1;
  }
  options(binding)(UploadOptions);
  return UploadOptions;
}

describe('a rule that selects an options class', () => {
  const steps = {
    s: (services) => rule(UploadOptions).asSelf().as(Limits).withScopedLifetime().into(services),
    o: (services) => addOptions(services, UploadOptions),
    c: (services) => addConfiguration(services, SOURCE),
  };

  it.each(['soc', 'sco', 'osc', 'ocs', 'cso', 'cos'])(
    'gives one filled object in the order %s',
    async (order) => {
      const services = new ServiceCollection();
      for (const step of order) await steps[step](services);
      const provider = await services.buildAsync();
      expect(provider.get(Limits).most).toBe(9);
      expect(provider.getAll(UploadOptions)).toHaveLength(1);
      expect(provider.get(UploadOptions)).toBe(provider.get(Limits));
    },
  );

  it('binds a marked class without addOptions, and checks it', async () => {
    const services = new ServiceCollection();
    await rule(marked({ required: ['most'] }))
      .as(Limits)
      .into(services);
    addConfiguration(services, SOURCE);
    expect((await services.buildAsync()).get(Limits).most).toBe(9);
    addConfiguration(services, { upload: { most: 'many' } });
    expect(await keysRefused(services.buildAsync())).toEqual(['upload.most']);
  });

  it('binds a class that addRoots draws in', async () => {
    const type = marked();
    const Uploader = taking(type);
    const services = configured(SOURCE);
    await scan()
      .fromClasses(Uploader, type)
      .addRoots((c) => c.named('Uploader'))
      .into(services);
    expect((await services.buildAsync()).get(Uploader).limits.most).toBe(9);
  });

  it('binds a static options that is a binding, and leaves the flags of a command alone', async () => {
    class Quota {
      static options = { section: 'files' };
      most = 1;
    }
    class Upload {
      static options = { section: 'Transfers', verbose: { short: 'v' } };
      most = 1;
    }
    const services = configured(SOURCE);
    await rule(Quota, Upload).into(services);
    const provider = await services.buildAsync();
    expect(provider.get(Quota).most).toBe(7);
    expect(provider.get(Upload)).not.toBe(provider.get(Upload));
  });

  it.each(['mark', 'call before', 'call after'])('serves the "as" of a %s once', async (how) => {
    const type = how === 'mark' ? marked({ as: Limits }) : UploadOptions;
    for (const chain of [rule(type).asSelf(), rule(type).asSelf().as(Limits)]) {
      const Uploader = taking(all(Limits));
      const services = configured(SOURCE).addSingleton(Uploader);
      if (how === 'call before') addOptions(services, type, { as: Limits });
      await chain.into(services);
      if (how === 'call after') addOptions(services, type, { as: Limits });
      const provider = await services.buildAsync();
      expect(provider.get(Uploader).limits).toEqual([{ most: 9 }]);
      expect(provider.get(type)).toBe(provider.get(Limits));
    }
  });

  it("serves the rule's key with the same object", async () => {
    const type = marked();
    const services = configured(SOURCE);
    await rule(type).as(Limits).withKey('a').addClasses().as(Limits).withKey('b').into(services);
    const provider = await services.buildAsync();
    expect(provider.get(Limits, 'a').most).toBe(9);
    expect(provider.get(Limits, 'b')).toBe(provider.get(Limits, 'a'));
  });

  it('gives no unfilled object for a class that is bound only under keys', async () => {
    const services = configured(SOURCE).addSingleton(taking(keyed(UploadOptions, 'files')));
    addOptions(services, UploadOptions, { key: 'files', section: 'files' });
    await rule(UploadOptions).into(services);
    expect((await services.buildAsync()).get(UploadOptions, 'files').most).toBe(7);
    const error = await rejectionOf(services.addSingleton(taking(UploadOptions)).buildAsync());
    expect(error.problems).toMatchObject([{ code: 'missing-service' }]);
  });

  it('asks for no settings of a class that a test has replaced', async () => {
    const type = marked({ required: ['absent'] });
    const services = configured({});
    await rule(type).asSelf().as(Limits).into(services);
    const fake = { most: 3 };
    for (const replaced of [
      services.clone().addValue(type, fake),
      services.clone().override(type, { value: fake }),
    ])
      expect((await replaced.buildAsync()).get(Limits)).toBe(fake);
  });

  describe('whose required keys are not set', () => {
    const type = marked({ required: ['bucket'] });
    const scanned = async () => {
      const services = configured({});
      await rule(type).asSelf().as(Limits).addClasses().as(Limits).withKey('a').into(services);
      return services;
    };

    it('starts while nothing takes it, and refuses the first use', async () => {
      const provider = await (await scanned()).buildAsync();
      expect(() => provider.get(type).most).toThrow('upload.bucket');
      expect(() => ({ ...provider.get(Limits) })).toThrow('upload.bucket');
      await provider.dispose();
    });

    it.each([type, Limits, all(Limits), keyed(Limits, 'a')])('stops once it is taken', async (wanted) => {
      const services = (await scanned()).addTransient(taking(wanted));
      expect(await keysRefused(services.buildAsync())).toEqual(['upload.bucket']);
    });

    it('stops when addOptions names it', async () => {
      const services = await scanned();
      addOptions(services, type);
      expect(await keysRefused(services.buildAsync())).toEqual(['upload.bucket']);
    });
  });

  it('takes the calls of two modules as one', async () => {
    const moduleNamed = (name) =>
      ({
        [name]: class {
          register(target) {
            addConfiguration(target, SOURCE);
            addOptions(target, UploadOptions);
          }
        },
      })[name];
    const services = new ServiceCollection();
    await scan().fromClasses(moduleNamed('Web'), moduleNamed('Jobs')).addModules().into(services);
    expect((await services.buildAsync()).get(UploadOptions).most).toBe(9);
  });
});
