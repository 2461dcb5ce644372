import { Option, type Command } from 'commander';
import type { BuildOptions } from '../commands/build/index.js';
import { defaultOutDir } from '../project/read.js';
import { UsageError } from '../source/diagnostic.js';
import { addCheckerOptions, type CheckerOptions } from './checker-options.js';
import { pairOption, positiveInteger } from './options.js';

export interface ProjectFlags extends CheckerOptions {
  jobs?: number;
  assumptions?: boolean;
  admitted: boolean;
  report?: string;
}

/** What `build`, `serve` and `check` share. */
export function addProjectOptions(command: Command, assumptionsHelp: string): Command {
  return addCheckerOptions(command)
    .argument('[path]', 'a folder, a project file or a .v file', '.')
    .option('-j, --jobs <n>', 'how many files to check at once (default: one for each core)', positiveInteger)
    .option('--latin1', 'read the sources as Latin-1')
    .option('--assumptions', assumptionsHelp)
    .option('--no-admitted', 'make each Admitted proof an error')
    .option('--report <file>', 'write what was checked, what was reused and the diagnostics, as JSON');
}

export interface SiteFlags
  extends
    ProjectFlags,
    Pick<BuildOptions, 'check' | 'goals' | 'view' | 'format' | 'theme' | 'externals' | 'safe' | 'withDependencies'> {
  directory: string;
  gallina?: boolean;
  light?: boolean;
}

/** What `build` and `serve` share. */
export function addSiteOptions(command: Command): Command {
  command.option('-d, --directory <dir>', 'where to write', defaultOutDir);
  return addProjectOptions(command, 'mark the theorems that rest on axioms or admitted proofs')
    .option('--no-goals', 'check and link, but record no proof states')
    .option('--no-check', 'run no checker; link from the .glob files beside the sources')
    .addOption(
      new Option('--view <view>', 'which views to write (default: both for HTML, else full)').choices([
        'both',
        'full',
        'interface',
      ]),
    )
    .option('-g, --gallina', 'leave proofs out of the full view')
    .option('-l, --light', 'leave out proofs, and commands such as Require, Hint and Ltac')
    .option('--theme <theme>', 'default, book, coqdoc, or a folder of templates and styles')
    .addOption(pairOption('--external', '<url> <prefix>', 'link the libraries under a logical prefix to their pages'))
    .option('--with-dependencies', 'add the interface pages of the installed libraries that it needs')
    .option('--safe', 'show raw HTML and LaTeX in comments as text');
}

export function toBuildOptions(flags: SiteFlags, path = '.'): BuildOptions {
  if (flags.check === false && flags.assumptions)
    throw new UsageError('--assumptions asks Coq, so it does not go with --no-check.');
  if (flags.theme && flags.format && flags.format !== 'html')
    throw new UsageError('--theme is for HTML, so it does not go with --format latex or pdf.');
  const abridge = flags.light ? 'light' : flags.gallina ? 'gallina' : undefined;
  return { ...flags, path, outDir: flags.directory, abridge, forbidAdmitted: !flags.admitted };
}
