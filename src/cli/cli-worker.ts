// The process that runs the user's module, so that nothing it prints, opens or exits with can affect the command.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { catalogGenerator } from '../generate/catalog/generator.js';
import { examine, examineWithSources } from '../generate/check/examination.js';
import { generateWith } from '../generate/shared/generator.js';
import { hookIntoNode } from '../generate/shared/node-host.js';
import { compiledWiring } from '../generate/compiled/generator.js';
import { Verdicts } from '../generate/shared/verdicts.js';
import { collectWiring, findWiring, isScan } from '../generate/shared/wiring-export.js';
import type { WiringExport } from '../generate/shared/wiring-export.js';
import type { Job, Reply } from '../generate/shared/worker-process.js';
import { codeOf } from '../disk/import-errors.js';
import { formatOf } from '../project/manifest.js';
import { ENTRY_MODULE } from '../disk/shared-globals.js';
import { ScanwireError, messageOf, withHints } from '../model/errors.js';
import { recordOwnFrames } from './own-frames.js';
import { describeWiring } from './wiring/describe-wiring.js';
import { toFailure } from './wiring/naming.js';

// The user's code sees no arguments of ours.
const job = JSON.parse(process.argv.pop()!) as Job;
// A scan that is given only a folder takes this module, not the worker, for the application's script.
Object.assign(globalThis, { [ENTRY_MODULE]: job.module });
const exit = process.exit.bind(process);
const ownFrames = recordOwnFrames();

/** Loads the module as its own project does, so that it and the scanned files share one copy of each class. */
async function load(): Promise<unknown> {
  if (formatOf(job.module) === 'require') {
    try {
      return createRequire(job.module)(job.module);
    } catch (error) {
      if (!/^ERR_REQUIRE_(ESM|ASYNC_MODULE)$/.test(codeOf(error))) throw error;
    }
  }
  return import(pathToFileURL(job.module).href);
}

async function loadWiring(): Promise<WiringExport> {
  const { shown, exportName, profiles, generate } = job;
  const scanNeededBy = generate && !generate.compile ? 'generate' : profiles && '--profile';
  return findWiring(await load(), { file: shown, name: exportName, scanNeededBy });
}

async function work(): Promise<unknown> {
  const { module, profiles, generate } = job;
  if (generate) {
    const generator = generate.compile ? compiledWiring(profiles) : catalogGenerator();
    return generateWith(hookIntoNode(), generator, { ...generate, module }, loadWiring);
  }

  const verdicts = new Verdicts();
  const exported = await verdicts.during(loadWiring);
  const contents = await verdicts.during(() => collectWiring(exported, { profiles }));
  const examination = job.readSources
    ? await examineWithSources(contents, verdicts, module)
    : examine(contents, verdicts);
  const source = isScan(exported) ? 'scan' : 'collection';
  return describeWiring(examination, { source, verdicts, explained: job.explain });
}

function moduleFailed(cause: unknown): ScanwireError {
  const message = withHints(`${job.shown} failed: ${messageOf(cause)}`, ...ownFrames(cause));
  const needsLoader = codeOf(cause) === 'ERR_UNKNOWN_FILE_EXTENSION';
  return new ScanwireError(needsLoader ? 'typescript-not-importable' : 'module-failed', message, {
    file: job.shown,
  });
}

function fail(thrown: unknown): void {
  const { watched } = Object(thrown) as { watched?: unknown };
  const failure = { ...toFailure(thrown instanceof ScanwireError ? thrown : moduleFailed(thrown)), watched };
  reply({ failure });
}

function reply(scanwireReply: Reply['scanwireReply']): void {
  process.send!({ scanwireReply }, () => exit());
}

process.on('uncaughtException', fail);
// End when the command does. The channel must not keep the process alive: an import that can never finish is
// noticed only when nothing else is left to do.
process.on('disconnect', () => exit());
process.channel!.unref();
work().then((result) => reply({ result }), fail);
