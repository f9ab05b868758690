import { Reviewer } from './host/reviewer.js';
import { report, services } from './services.js';

console.log(`${report}\n`);

await using provider = await services.buildAsync();
const text = process.argv[2] ?? 'Plugins are discovered, not listed.';
for (const line of provider.get(Reviewer).review(text)) console.log(line);
