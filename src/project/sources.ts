import { basename, dirname } from 'node:path';
import type { Diagnostic, Location } from '../source/diagnostic.js';
import { findFiles, isFile, isFolder, isForeignFolder, isInside, realPath, relativePath } from './folders.js';
import { isWronglyCased, missingSource, sourceMadeFrom, wrongCase } from './missing.js';
import {
  foldersBetween,
  isIdentifier,
  libraryOf,
  loadPathOf,
  nameParts,
  stemOf,
  toIdentifier,
  withoutExtension,
} from './names.js';
import type { Description, Entry, LoadPath, Project, ProjectFile } from './types.js';

/** Where a project's files may come from. All paths are absolute and without links. */
export interface Territory {
  root: string;
  /** The root, and the folders that the command line maps. What lies elsewhere must not be published. */
  allowed: readonly string[];
  skip: readonly string[];
}

export const isSourceName = (name: string): boolean => /\.vi?$/.test(name);

export function isAllowed({ allowed }: Territory, path: string): boolean {
  const real = realPath(path);
  return allowed.some((folder) => isInside(folder, real));
}

/** The author's files under `folder`. */
export function searchTerritory(territory: Territory, folder: string, wants = isSourceName): string[] {
  return findFiles(folder, {
    wants,
    enters: (name, path) => !isForeignFolder(name) && !territory.skip.includes(path) && isAllowed(territory, path),
  });
}

const isOfInterest = (name: string): boolean =>
  isSourceName(name) || isWronglyCased(name) || sourceMadeFrom(name) !== undefined;

const startOf = (path: string): Location => ({ file: path, line: 1, start: 0, end: 0 });

/** An entry for each source that the entries ask for, once, with a `.v` and its `.vi` side by side. */
export function expandEntries(
  territory: Territory,
  entries: readonly Entry[],
  diagnostics: Diagnostic[],
  { buildCommand, isInferred }: Pick<Description, 'buildCommand' | 'isInferred'> = {},
): Entry[] {
  const sources = new Map<string, Entry>();
  const shown = (path: string): string => relativePath(territory.root, path) || '.';
  const admits = ({ path, location }: Entry): boolean => {
    if (isAllowed(territory, path)) return true;
    const message =
      `${shown(path)} lies outside the project, so it is left out. ` +
      'To publish it, map its real folder with -Q or -R on the command line.';
    diagnostics.push({
      severity: 'warning',
      message,
      location: location?.() ?? (isFile(path) ? startOf(shown(path)) : undefined),
    });
    return false;
  };
  const addFile = (entry: Entry): boolean => {
    const stem = withoutExtension(entry.path);
    const pair = [`${stem}.v`, `${stem}.vi`].filter((path) => sources.has(path) || isFile(path));
    if (entry.generatedAt !== undefined) {
      // An interface beside it is the author's own.
      sources.set(entry.path, entry);
      return !isFile(`${stem}.vi`) || addFile({ ...entry, path: `${stem}.vi`, generatedAt: undefined });
    }
    for (const path of pair)
      if (!sources.has(path) && admits({ ...entry, path })) sources.set(path, { ...entry, path });
    return pair.length > 0;
  };
  const warned = new Set<string>();
  const passOver = (path: string, message: string): void => {
    if (!warned.has(path)) diagnostics.push({ severity: 'warning', message, location: startOf(shown(path)) });
    warned.add(path);
  };
  const addFound = (entry: Entry, path: string): void => {
    const made = sourceMadeFrom(path);
    // In a folder on a project file's list, coq_makefile passes over what Coq could not name.
    const names = entry.location ? [...foldersBetween(entry.path, dirname(path)), stemOf(path)] : [];
    if (made !== undefined) {
      if (buildCommand === 'make' && !isFile(made)) passOver(path, missingSource(made, shown, buildCommand));
    } else if (isWronglyCased(path)) passOver(path, wrongCase(shown(path)));
    else if (names.every(isIdentifier)) addFile({ ...entry, path });
    else passOver(path, `${shown(path)} is left out, because a name in its path is not an identifier.`);
  };
  for (const entry of entries) {
    if (isFolder(entry.path)) {
      if (!admits(entry)) continue;
      for (const path of searchTerritory(territory, entry.path, isOfInterest)) addFound(entry, path);
    } else if (!isSourceName(entry.path) || !addFile(entry)) {
      const message = missingSource(entry.path, shown, buildCommand);
      diagnostics.push({ severity: isInferred ? 'warning' : 'error', message, location: entry.location?.() });
    }
  }
  return [...sources.values()];
}

/**
 * Load paths for the folders that Coq passes over because their names are not identifiers: under `-R . Lib`,
 * `week-1` becomes `Lib.week_1`.
 */
export function bridgeFolders(loadPaths: readonly LoadPath[], folders: Iterable<string>): LoadPath[] {
  const all = [...loadPaths];
  for (const folder of new Set(folders)) {
    const above = all.findLast(({ directory }) => isInside(directory, folder));
    if (!above || loadPathOf(all, folder)) continue;
    const names = foldersBetween(above.directory, folder).map(toIdentifier);
    all.push({ flag: above.flag, directory: folder, prefix: [...nameParts(above.prefix), ...names].join('.') });
  }
  return all;
}

/** Gives each source its logical name. The load paths must reach them all. */
export function nameSources(
  root: string,
  loadPaths: readonly LoadPath[],
  sources: readonly Entry[],
  diagnostics: Diagnostic[],
): ProjectFile[] {
  // Two theories may map one folder, and then each names its own files. What the command line maps still wins.
  const mappings = [...new Set(sources.map((source) => source.loadPaths))].flatMap((own) => own ?? []);
  const nameOf = (file: string, own: readonly LoadPath[] = []): string => {
    const { directory, prefix } = loadPathOf(loadPaths, dirname(file))!;
    const isTheorys = mappings.some((other) => other.directory === directory && other.prefix === prefix);
    return (isTheorys ? libraryOf(own, file) : undefined) ?? libraryOf(loadPaths, file)!;
  };
  return sources.flatMap(({ path: file, location: _, ...rest }) => {
    const path = relativePath(root, file);
    if (isIdentifier(stemOf(file))) return { path, library: nameOf(file, rest.loadPaths), ...rest };
    const better = basename(file).replace(stemOf(file), toIdentifier(stemOf(file)));
    const message = `Coq cannot compile ${path}, because its name is not an identifier. Rename it, say to ${better}.`;
    diagnostics.push({ severity: 'error', message, location: startOf(path) });
    return [];
  });
}

/** Moves each file whose logical name is taken from `files` to `duplicates`, with an error. */
export function withoutDuplicates(project: Project): Project {
  const owners = new Map<string, ProjectFile>();
  const result = { ...project, files: [] as ProjectFile[], duplicates: [] as ProjectFile[] };
  result.diagnostics = [...project.diagnostics];
  for (const file of project.files) {
    const owner = owners.get(file.library) ?? file;
    owners.set(file.library, owner);
    if (dirname(owner.path) === dirname(file.path)) {
      result.files.push(file);
      continue;
    }
    const message =
      `${owner.path} and ${file.path} both have the logical name ${file.library}. ` +
      'Rename one, or map their folders to different names.';
    result.duplicates.push(file);
    result.diagnostics.push({ severity: 'error', message, location: startOf(file.path) });
  }
  return result;
}
