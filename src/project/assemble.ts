import { basename, dirname, resolve } from 'node:path';
import type { Diagnostic } from '../source/diagnostic.js';
import { groupBy } from '../source/group.js';
import { emptyDescription } from './flags.js';
import { findFiles, isFolder, isInside, realPath, relativePath } from './folders.js';
import { reachableFrom } from './graph.js';
import { guessLoadPaths } from './guess.js';
import { makefileIn } from './makefiles.js';
import { foldersBetween, isIdentifier, loadPathOf, stemOf, withoutExtension, type LibraryName } from './names.js';
import { completeViews } from './parts.js';
import { requiredBy, requiredByFlags } from './requirements.js';
import { createResolver } from './resolve.js';
import { bridgeFolders, expandEntries, isSourceName, nameSources, searchTerritory, type Territory } from './sources.js';
import type { Description, Entry, LoadOptions, LoadPath, Project, ProjectFile } from './types.js';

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
  const buildCommand = description.buildCommand ?? (makefileIn(root) ? 'make' : undefined);
  const build = { buildCommand, isInferred: description.isInferred };
  const isOwn = ({ directory }: LoadPath): boolean =>
    isInside(directory, root) ||
    // A local opam switch holds installed libraries.
    (isInside(root, directory) &&
      isInside(root, realPath(directory)) &&
      foldersBetween(root, directory)[0] !== '_opam');
  const isBare = description.entries.length === 0 && ![...description.loadPaths, ...given].some(isOwn);
  const rest =
    isBare || description.onlyFor
      ? { ...territory, skip: [...territory.skip, ...(description.onlyFor ?? [])] }
      : undefined;
  const guessed = rest ? guessLoadPaths(root, searchTerritory(rest, root), description.loadPaths) : [];
  const stated = [...guessed, ...description.loadPaths, ...given];

  const entryFor = (path: string): Entry => ({ path, flags: description.flags });
  const ownFolders = stated.filter(isOwn).map(({ directory }) => (isInside(root, directory) ? directory : root));
  const mapped = ownFolders.filter(isFolder).sort().map(entryFor);
  // A folder outside the root is a dependency once it is compiled; until then its sources are wanted.
  const uncompiled = stated.filter((loadPath) => !isOwn(loadPath) && isUncompiled(loadPath.directory));
  const entries = [
    ...(description.entries.length > 0 || rest ? description.entries : mapped),
    ...uncompiled.map(({ directory }) => entryFor(directory)),
  ];
  const isPart = (file: string): boolean =>
    part === undefined || isInside(part, file) || withoutExtension(part) === withoutExtension(file);

  let sources = [
    ...(rest ? markSiblings(expandEntries(rest, [entryFor(root)], diagnostics, build), stated, guessed) : []),
    ...expandEntries(territory, entries, diagnostics, build),
  ];
  if (part !== undefined && !sources.some(({ path }) => isPart(path))) {
    // What is asked for by name belongs, listed or not, and may require other files that are not listed.
    const around = [part, isFolder(part) ? part : dirname(part)].map(entryFor);
    sources = expandEntries(territory, [...sources, ...around, ...mapped], diagnostics, build);
  }
  const loadPaths = reachAll(root, stated, sources, diagnostics);
  const project: Project = {
    root,
    name: nameOf(root, stated.filter(isOwn)),
    loadPaths,
    pluginPaths: [...description.pluginPaths, ...pluginPaths],
    files: nameSources(root, loadPaths, sources, diagnostics),
    listsFiles: buildCommand !== 'dune build' && description.entries.some(({ path }) => isSourceName(path)),
    buildCommand,
    diagnostics,
  };
  const whole = completeViews(project, guessed, given);
  return part === undefined
    ? whole
    : completeViews(
        narrow(whole, stated, (path) => isPart(resolve(root, path))),
        [],
        [],
      );
}

/** Where a guessed `-R` lets a short name mean several files, those who stand beside one of them mean that one. */
function markSiblings(sources: Entry[], loadPaths: readonly LoadPath[], guessed: readonly LoadPath[]): Entry[] {
  const namesakes = [...groupBy(sources, ({ path }) => stemOf(path)).values()];
  const folders = namesakes.map((group) => [...new Set(group.map(({ path }) => dirname(path)))]);
  const marked = new Set(
    [...new Set(folders.filter(({ length }) => length > 1).flat())].filter((folder) => {
      // A folder that is not named like an identifier is mapped later on, as the one around it is.
      const naming = loadPaths.findLast(({ directory }) => isInside(directory, folder));
      return naming?.flag === 'R' && guessed.includes(naming);
    }),
  );
  return sources.map((source) => (marked.has(dirname(source.path)) ? { ...source, prefersSiblings: true } : source));
}

function isUncompiled(folder: string): boolean {
  const files = findFiles(folder, { wants: (name) => /\.v[io]?$/.test(name), enters: isIdentifier });
  return files.length > 0 && files.every(isSourceName);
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

/** The one logical name, if there is one. Beside nameless sources, it may be that of a library that they bundle. */
function nameOf(root: string, own: readonly LoadPath[]): string {
  const named = own.filter(({ prefix }) => prefix !== '');
  const [only, ...others] = new Set(
    named.map(({ prefix }) => prefix).filter((name) => !/^Dune_?Extraction/.test(name)),
  );
  const isMain = ({ directory }: LoadPath): boolean => /^(?:theories|src|coq|)$/.test(relativePath(root, directory));
  const isTitle = others.length === 0 && (named.length === own.length || named.some(isMain));
  return only !== undefined && isTitle ? only : basename(root) || 'Coq';
}

/** The project of the wanted files and of those that they require, directly or not. */
function narrow(project: Project, stated: readonly LoadPath[], isWanted: (path: string) => boolean): Project {
  const resolver = createResolver(project, []);
  const byLibrary = groupBy(project.files, ({ library }) => library);
  const namesIn = (file: ProjectFile): LibraryName[] => [
    ...requiredByFlags(file.flags),
    ...requiredBy(file.generatedAt ?? resolve(project.root, file.path), (name) => resolver.load(name, file)),
  ];
  const needed = reachableFrom(
    project.files.filter(({ path }) => isWanted(path)),
    (file) =>
      namesIn(file).flatMap((wanted) => {
        const found = resolver.require(wanted, file);
        return [found?.library ?? [], found?.rivals ?? []].flat().flatMap((library) => byLibrary.get(library) ?? []);
      }),
  );
  const files = project.files.filter((file) => needed.has(file));
  const used = new Set(files.map(({ path }) => loadPathOf(project.loadPaths, dirname(resolve(project.root, path)))));
  return {
    ...project,
    files,
    loadPaths: project.loadPaths.filter((loadPath) => used.has(loadPath) || stated.includes(loadPath)),
    diagnostics: project.diagnostics.filter(({ location }) => location && isWanted(location.file)),
  };
}
