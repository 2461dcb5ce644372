import { emptyDescription, siftFlags, type Argument } from '../flags.js';
import { isFolder, isInside } from '../folders.js';
import { nameParts } from '../names.js';
import type { Description, Invocation, LoadPath } from '../types.js';
import { moduleFlags, theoryFlags } from './flags.js';
import { buildFirst, report } from './report.js';
import type { Rules } from './rules.js';
import { fieldOf, headOf } from './sexp.js';
import { checkFields, isBoot, loadsPrelude } from './theories.js';
import type { Module, Reading, Theory } from './types.js';
import { builtPath } from './workspace.js';

/** A theory's own load path. One outside the root is a dependency, and is taken as dune has compiled it. */
export function loadPathFor({ root, workspace }: Reading, { folder, name }: Theory, flag: LoadPath['flag']): LoadPath {
  const directory = isInside(root, folder.path) ? folder.path : builtPath(workspace, folder.path);
  return { flag, directory, prefix: name.text };
}

/**
 * How dune runs coqc on each of `modules`, which are those of `theory`. `needs` are the theories that it depends on.
 * The load paths and plugin folders that its flags add also go into `description`.
 */
export function invocationsOf(
  reading: Reading,
  rules: Rules,
  { theory, needs, modules }: { theory: Theory; needs: readonly Theory[]; modules: readonly Module[] },
  description: Description,
): Map<Module, Invocation> {
  checkFields(reading, theory);
  checkFlaggedModules(reading, theory, modules);
  const theoryPaths = [...needs, theory].map((used) => {
    const loadPath = loadPathFor(reading, used, used === theory || isBoot(used) ? 'R' : 'Q');
    if (!isInside(reading.root, used.folder.path) && !isFolder(loadPath.directory)) {
      const message = `${used.name.text} lies in another part of the workspace, and is not built yet. ${buildFirst}`;
      report(reading, 'error', theory.name, message);
    }
    return loadPath;
  });
  const workingFolder = theory.isExtraction ? theory.folder.path : reading.workspace.root;

  const invocationWith = (words: readonly Argument[]): Invocation => {
    const added = { ...emptyDescription(), diagnostics: reading.diagnostics };
    const flags = siftFlags(words, workingFolder, added);
    description.loadPaths.push(...added.loadPaths);
    description.pluginPaths.push(...added.pluginPaths);
    const loadPaths = added.loadPaths.length > 0 ? [...added.loadPaths, ...theoryPaths] : theoryPaths;
    return { flags: loadsPrelude(theory) ? flags : [...flags, '-noinit'], loadPaths, workingFolder };
  };

  const commonWords = theoryFlags(reading, rules, theory);
  const common = invocationWith(commonWords);
  const isInBootsPrelude = ({ name }: Module): boolean => isBoot(theory) && name.text.startsWith('Init.');
  return new Map(
    modules.map((module) => {
      const words = moduleFlags(reading, rules, module, commonWords);
      const own = words === commonWords ? common : invocationWith(words);
      return [module, isInBootsPrelude(module) ? { ...own, flags: [...own.flags, '-noinit'] } : own];
    }),
  );
}

function checkFlaggedModules(reading: Reading, { fields, name }: Theory, modules: readonly Module[]): void {
  const stems = new Set(modules.map((module) => nameParts(module.name.text).at(-1)));
  for (const pair of fieldOf(fields, 'modules_flags') ?? []) {
    if (stems.has(headOf(pair))) continue;
    const message = `These flags apply to no file of ${name.text}. dune takes a file's own name here, without folders.`;
    report(reading, 'warning', pair, message);
  }
}
