import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../source/diagnostic.js';
import { reading } from '../source/read.js';
import { assembleProject } from './assemble.js';
import { describeFolder, projectFileIn, readProjectFile } from './describe.js';
import { isFile, isFolder, isInside, realPath } from './folders.js';
import { isWronglyCased, wrongCase } from './missing.js';
import { isLogicalName } from './names.js';
import { isSourceName, searchTerritory, withoutDuplicates, type Territory } from './sources.js';
import type { Description, LoadOptions, LoadPath, Project } from './types.js';

export type { LoadOptions };

const rootMarks = ['dune-project', 'dune-workspace', 'tsqdoc.json'];

/** The nearest folder, from `startFolder` up, that has a project file, a `dune-project` or a `tsqdoc.json`. */
export function findProjectRoot(startFolder: string): string | undefined {
  for (let folder = resolve(startFolder); ; folder = dirname(folder)) {
    if (projectFileIn(folder) || rootMarks.some((name) => isFile(join(folder, name)))) return folder;
    if (folder === dirname(folder)) return undefined;
  }
}

/**
 * The project at `path`: a folder, a project file or a source. A source or a folder within a larger project gives
 * that part of it, with what the part requires. Faults that leave something to work on go into `diagnostics`.
 */
export function loadProject(path: string, options: LoadOptions = {}): Project {
  reading(path, () => statSync(path));
  if (/\.(?:md|tex|rst|html)$/i.test(path) && isFile(path)) {
    const remedy = `Name the project's folder or, to evaluate the document's examples, run "tsqdoc weave ${path}".`;
    throw new InputError(`${path} is a document, not a project. ${remedy}`);
  }
  if (isWronglyCased(path) && isFile(path)) throw new InputError(wrongCase(path));
  const loadPaths = (options.loadPaths ?? []).map(checkLoadPath);
  const project = locateProject(resolve(path), { ...options, loadPaths });
  if (project.files.length === 0) {
    const fault = project.diagnostics.find(({ severity }) => severity === 'error');
    if (fault) throw new InputError(fault.message, fault.location);
    const [warning] = project.diagnostics;
    const remedy = warning?.message ?? 'Name the folder that holds the sources, or a _CoqProject that lists them.';
    throw new InputError(`There is no .v file in the project at ${resolve(path)}. ${remedy}`, warning?.location);
  }
  return withoutDuplicates(project);
}

function checkLoadPath(loadPath: LoadPath): LoadPath {
  const { flag, directory, prefix } = loadPath;
  if (!isFolder(directory)) throw new InputError(`-${flag} maps ${directory}, but there is no such folder.`);
  if (!isLogicalName(prefix)) {
    throw new InputError(`"${prefix}" is not a logical name. After -${flag} and the folder, write one like MyLib.`);
  }
  return { flag, directory: realPath(resolve(directory)), prefix };
}

function locateProject(target: string, options: LoadOptions): Project {
  const folder = realPath(isFolder(target) ? target : dirname(target));
  const file = isFolder(target) ? undefined : join(folder, basename(target));
  const source = file !== undefined && isSourceName(file) ? file : undefined;
  const territoryAt = (root: string): Territory => ({
    root,
    allowed: [
      root,
      ...(options.loadPaths ?? []).map(({ directory }) => directory),
      ...(source ? [realPath(source)] : []),
    ],
    skip: (options.skip ?? []).map((skipped) => realPath(resolve(skipped))),
  });

  // Load paths on the command line replace whatever would be inferred.
  const describe = (territory: Territory): Description | undefined => {
    const { root } = territory;
    const infers = !options.loadPaths?.some(({ directory }) => isInside(root, directory) || isInside(directory, root));
    return describeFolder(territory, { infers });
  };

  if (file && !source && !['dune', ...rootMarks].includes(basename(file))) {
    return assembleProject(territoryAt(folder), readProjectFile(folder, file), options);
  }
  const root = findProjectRoot(folder) ?? folder;
  if (root !== folder) {
    const territory = territoryAt(root);
    const description = describe(territory);
    const isMapped = (path: string): boolean =>
      description?.loadPaths.some(({ directory }) => isInside(directory, path)) ?? false;
    const belongs = source ? description !== undefined : searchTerritory(territory, folder).some(isMapped);
    if (belongs) return assembleProject(territory, description, options, source ?? folder);
  }
  const territory = territoryAt(folder);
  return assembleProject(territory, describe(territory), options, source);
}
