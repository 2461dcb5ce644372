import { browse, type BrowseOptions } from '../commands/browse/index.js';
import { addCheckerOptions, type CheckerOptions } from './checker-options.js';
import { addPortOption, createCommand, pairOption, parseArguments, positiveInteger } from './options.js';
import { printDiagnostics } from './print.js';
import { progressBar } from './progress.js';

type Flags = CheckerOptions & Pick<BrowseOptions, 'port' | 'jobs' | 'theme' | 'externals'> & { directory?: string };

export async function main(args: string[]): Promise<number> {
  const command = createCommand('browse', '[library...] [options]', 'Shows installed libraries in the browser.')
    .argument('[library...]', 'such as stdpp or Coq.Lists.List (default: a list of all)')
    .option('-d, --directory <dir>', 'write a static site there, in place of serving one');
  addPortOption(addCheckerOptions(command, { usesUserCache: true }))
    .option('-j, --jobs <n>', 'how many files to load at once (default: one for each core)', positiveInteger)
    .option('--theme <theme>', 'default, book, coqdoc, or a folder of templates and styles')
    .addOption(pairOption('--external', '<url> <prefix>', 'link the libraries under a logical prefix to their pages'));
  const { options, operands } = parseArguments<Flags>(command, args);
  const bar = progressBar();
  let isServing = false;
  const { url, entry } = await browse(operands, {
    ...options,
    outDir: options.directory,
    onProgress: (progress) => isServing || bar.show?.(progress),
    onDiagnostic: (diagnostic) => (bar.clear(), printDiagnostics([diagnostic])),
  }).finally(bar.clear);
  isServing = true;
  process.stdout.write(url ? `Serving at ${url} until Ctrl-C.\n` : `The documentation is at ${entry}\n`);
  return 0;
}
