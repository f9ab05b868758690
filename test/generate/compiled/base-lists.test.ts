import { describe, expect, it } from 'vitest';
import { Application } from './support.js';
import { STRICTEST, complaints } from './type-check.js';

const application = () =>
  new Application({
    'lib/base.ts': 'export class Shape {}\nexport abstract class Tool {}',
    'lib/shapes.ts': `import { Shape, Tool } from './base.js';
      class Hidden extends Shape {}
      export class Ring extends Shape {}
      export class Star extends Hidden {}
      export class Pen extends Tool {}
      export class Feed extends EventTarget {}`,
    'wiring.ts': `export default lib
      .addClasses((c) => c.named('Ring', 'Star', 'Pen', 'Feed'))
      .addClasses((c) => c.named('Star')).withKey('sky');`,
  });

describe('the list of a base class that nothing is registered as', () => {
  it('holds the same subclasses in compiled wiring as in the container, also under a key', async () => {
    const shapes = application();
    const { Shape } = await shapes.load('lib/base.ts');
    for (const provider of [await shapes.container(), await shapes.compiled()]) {
      const names = (key?) => provider.getAll(Shape, key).map((each) => each.constructor.name);
      expect([names(), names('sky')]).toEqual([['Ring', 'Star'], ['Star']]);
      expect(provider.tryGet(Shape)).toBeUndefined();
    }
    expect(complaints([shapes.path('services.ts')], STRICTEST)).toEqual([]);
  });
});
