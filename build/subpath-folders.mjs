// Jest 27 and older bundlers ignore "exports", and look for scanwire/nest in a folder of that name.
// They also serve TypeScript 4.7 and 4.8, which would let "typesVersions" override "exports".
// The folders exist only while the package is packed: `node build/subpath-folders.mjs [--remove]`.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
for (const [folder, target] of Object.entries(exports)) {
  if (folder === '.' || !target.require) continue;
  if (process.argv.includes('--remove')) rmSync(folder, { recursive: true, force: true });
  else {
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      `${folder}/package.json`,
      `${JSON.stringify({ main: `.${target.require.default}`, types: `.${target.import.types}` })}\n`,
    );
  }
}
