import { basename, dirname, resolve } from 'node:path';
import type { Diagnostic } from '../source/diagnostic.js';
import { groupBy } from '../source/group.js';
import { emptyDescription } from './flags.js';
import { isFolder, isInside, relativePath } from './folders.js';
import { reachableFrom } from './graph.js';
import { guessLoadPaths } from './guess.js';
import type { LoadOptions } from './load.js';
import { loadPathOf, withoutExtension } from './names.js';
import { requiredBy } from './requirements.js';
import { createResolver } from './resolve.js';
import { bridgeFolders, expandEntries, isAllowed, nameSources, searchTerritory, type Territory } from './sources.js';
import type { Description, Entry, LoadPath, Project, ProjectFile } from './types.js';

/** Finds and names the files of a description, or of a bare folder. `part` narrows them to one source or folder. */
export function assembleProject(
  territory: Territory,
  described: Description | undefined,
  { loadPaths: given = [], pluginPaths = [] }: LoadOptions,
  part?: string,
): Project {
  const { root } = territory;
  const description = described ?? emptyDescription();
  const diagnostics = [...description.diagnostics];
  const isOwn = ({ directory }: LoadPath): boolean => isInside(root, directory) || isInside(directory, root);
  const isBare = description.entries.length === 0 && ![...description.loadPaths, ...given].some(isOwn);
  const guessed = isBare ? guessLoadPaths(root, searchTerritory(territory, root)) : [];
  const stated = [...guessed, ...description.loadPaths, ...given];

  const entryFor = (path: string): Entry => ({ path, flags: description.flags });
  const mapped = stated
    .filter(isOwn)
    .map(({ directory }) => (isInside(root, directory) ? directory : root))
    .filter((folder) => isFolder(folder) && isAllowed(territory, folder));
  // A folder outside the root is a dependency if it is compiled; if not, the command line asks for its sources.
  const uncompiled = given
    .filter((loadPath) => !isOwn(loadPath))
    .map(({ directory }) => directory)
    .filter((folder) => searchTerritory(territory, folder, (name) => name.endsWith('.vo')).length === 0);
  const entries = description.entries.length > 0 ? [...description.entries] : mapped.sort().map(entryFor);
  entries.push(...uncompiled.map(entryFor));
  const isPart = (file: string): boolean =>
    part === undefined || isInside(part, file) || withoutExtension(part) === withoutExtension(file);

  let sources = expandEntries(territory, entries, diagnostics);
  if (part !== undefined && !sources.some(({ path }) => isPart(path))) {
    // What is asked for by name belongs, listed or not, and may require other files that are not listed.
    sources = expandEntries(territory, [...sources, ...[part, ...mapped].map(entryFor)], diagnostics);
  }
  const loadPaths = reachAll(root, stated, sources, diagnostics);
  const project: Project = {
    root,
    name: nameOf(root, stated.filter(isOwn)),
    loadPaths,
    pluginPaths: [...description.pluginPaths, ...pluginPaths],
    files: nameSources(root, loadPaths, sources, diagnostics),
    diagnostics,
  };
  if (part === undefined) return project;
  const files = withRequired(project, ({ path }) => isPart(resolve(root, path)));
  return {
    ...project,
    files,
    diagnostics: diagnostics.filter(({ location }) => location && isPart(resolve(root, location.file))),
  };
}

/** The load paths, with more for the sources that they miss. Those come first, so as to rename nothing else. */
function reachAll(root: string, stated: LoadPath[], sources: readonly Entry[], diagnostics: Diagnostic[]): LoadPath[] {
  const folders = groupBy(sources, ({ path }) => dirname(path));
  // coq_makefile does the same for a file in the root that nothing maps.
  const needsTop = folders.has(root) && !loadPathOf(stated, root);
  const loadPaths = bridgeFolders(
    needsTop ? [{ flag: 'R', directory: root, prefix: 'Top' }, ...stated] : stated,
    folders.keys(),
  );
  const strays = [...folders].filter(([folder]) => !loadPathOf(loadPaths, folder));
  for (const [folder, [first]] of strays) {
    const shown = relativePath(root, folder);
    const message = `No load path maps ${shown}, so its files have bare logical names. Add a line like "-Q ${shown} MyLib".`;
    diagnostics.push({ severity: 'warning', message, location: first!.location?.() });
  }
  // An outer folder goes before those in it.
  const directories = strays.map(([folder]) => folder).sort();
  return [...directories.map((directory): LoadPath => ({ flag: 'Q', directory, prefix: '' })), ...loadPaths];
}

function nameOf(root: string, own: readonly LoadPath[]): string {
  const [only, ...others] = new Set(own.map(({ prefix }) => prefix).filter(Boolean));
  return only !== undefined && others.length === 0 ? only : basename(root) || 'Coq';
}

/** The wanted files and those of the project that they require, directly or not. */
function withRequired(project: Project, isWanted: (file: ProjectFile) => boolean): ProjectFile[] {
  const resolver = createResolver(project, []);
  const byLibrary = groupBy(project.files, ({ library }) => library);
  const needed = reachableFrom(project.files.filter(isWanted), (file) =>
    requiredBy(resolve(project.root, file.path), (name) => resolver.load(name, file)).flatMap((wanted) => {
      const found = resolver.require(wanted);
      return [found?.library ?? [], found?.rivals ?? []].flat().flatMap((library) => byLibrary.get(library) ?? []);
    }),
  );
  return project.files.filter((file) => needed.has(file));
}
