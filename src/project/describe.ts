import { basename, dirname, join } from 'node:path';
import { readSource } from '../source/source.js';
import { describeDune } from './dune.js';
import { emptyDescription } from './flags.js';
import { isFile, isInside, relativePath } from './folders.js';
import { foldersBetween } from './names.js';
import { parseProjectFile, projectFileNames } from './project-file.js';
import { isSourceName, searchTerritory, type Territory } from './sources.js';
import type { Description } from './types.js';

export function projectFileIn(folder: string): string | undefined {
  return projectFileNames.map((name) => join(folder, name)).find(isFile);
}

export function readProjectFile(root: string, file: string): Description {
  return parseProjectFile(readSource(file, relativePath(root, file)), dirname(file));
}

/** What the root's project file says; else dune; else the project files further down. Undefined for a bare folder. */
export function describeFolder(territory: Territory): Description | undefined {
  const { root } = territory;
  const file = projectFileIn(root);
  const own = file === undefined ? undefined : readProjectFile(root, file);
  // A project file that maps dune's build folder is there for editors only.
  const isForEditors = own?.loadPaths.some(({ directory }) => foldersBetween(root, directory)[0] === '_build');
  if (own && !isForEditors && own.loadPaths.length + own.entries.length > 0) return own;

  const isWanted = (name: string): boolean => name === 'dune' || projectFileNames.includes(name) || isSourceName(name);
  const found = searchTerritory(territory, root, isWanted);
  const sources = found.filter(isSourceName);
  const duneFiles = found.filter((path) => basename(path) === 'dune');
  return describeDune(root, duneFiles, sources) ?? own ?? describeParts(root, found, sources);
}

/** A repository of one or more projects, each in a folder of its own, with no source outside them. */
function describeParts(root: string, found: readonly string[], sources: readonly string[]): Description | undefined {
  const marked = found.filter((path) => projectFileNames.includes(basename(path))).map((path) => dirname(path));
  const folders = [...new Set(marked)].filter((folder) => !marked.some((at) => at !== folder && isInside(at, folder)));
  if (folders.length === 0 || !sources.every((file) => folders.some((at) => isInside(at, file)))) return undefined;
  const parts = folders.map((folder) => ({ folder, ...readProjectFile(root, projectFileIn(folder)!) }));
  return {
    ...emptyDescription(),
    loadPaths: parts.flatMap(({ loadPaths }) => loadPaths),
    pluginPaths: parts.flatMap(({ pluginPaths }) => pluginPaths),
    diagnostics: parts.flatMap(({ diagnostics }) => diagnostics),
    entries: parts.flatMap(({ folder, loadPaths, entries, flags }) => {
      const mapped = loadPaths.map(({ directory }) => directory).filter((directory) => isInside(folder, directory));
      return entries.length > 0 ? entries : (mapped.length > 0 ? mapped : [folder]).map((path) => ({ path, flags }));
    }),
  };
}
