// The load paths under which a folder's sources were compiled, as their `.glob` files record them.
import { basename, dirname } from 'node:path';
import { groupBy } from '../source/group.js';
import { orUndefined, readRange } from '../source/read.js';
import { isFile, isInside } from './folders.js';
import { isLogicalName, libraryOf, loadPathOf, nameParts, stemOf, withoutExtension } from './names.js';
import type { LoadPath } from './types.js';

/** As few as give each compiled folder its name again, an outer one before those in it. */
export function recordedLoadPaths(
  root: string,
  sources: readonly string[],
  flagFor: (loadPath: LoadPath) => LoadPath['flag'],
): LoadPath[] {
  const byFolder = groupBy(sources, (source) => dirname(source));
  const compiled = compiledFolders(root, byFolder);
  // Each folder proposes the widest mapping that would name it so, and the commonest proposal for a place wins.
  const proposals = groupBy(
    compiled.map((folder) => widen(folder, root)),
    ({ directory }) => directory,
  );
  const winners = new Map(
    [...proposals].map(([directory, group]) => [directory, commonest(group.map(({ prefix }) => prefix))]),
  );
  for (const { directory, prefix } of compiled) winners.set(directory, prefix);

  const loadPaths: LoadPath[] = [];
  for (const folder of compiled) {
    const [source] = byFolder.get(folder.directory)!;
    if (libraryOf(loadPaths, source!) === [...nameParts(folder.prefix), stemOf(source!)].join('.')) continue;
    loadPaths.push(widen(folder, root, ({ directory, prefix }) => (winners.get(directory) ?? prefix) === prefix));
    loadPaths.sort((a, b) => a.directory.length - b.directory.length);
  }
  const flagged = loadPaths.map((loadPath) => ({ ...loadPath, flag: flagFor(loadPath) }));
  return [...flagged, ...chosenAmongNamesakes(compiled, byFolder, flagged)];
}

/** Each folder that holds compiled sources, with its logical name. Of two that share a library's name, the first. */
function compiledFolders(root: string, byFolder: ReadonlyMap<string, string[]>): LoadPath[] {
  const libraries = new Set<string>();
  const prefixes = new Map(
    [...byFolder].map(([folder, sources]) => [
      folder,
      commonest(sources.flatMap((file) => recordedPrefix(file) ?? [])),
    ]),
  );
  const hasNamedSubfolder = (directory: string): boolean =>
    [...prefixes].some(([folder, prefix]) => dirname(folder) === directory && prefix === basename(folder));
  return [...byFolder.keys()].sort().flatMap((directory): LoadPath[] => {
    const sources = byFolder.get(directory)!;
    const prefix = prefixes.get(directory);
    // A subfolder with no name was likely compiled from within, and is better off with the name of its path.
    if (prefix === undefined || (prefix === '' && directory !== root && !hasNamedSubfolder(directory))) return [];
    const names = sources.map((source) => `${prefix}.${stemOf(source)}`);
    if (names.some((name) => libraries.has(name))) return [];
    for (const name of names) libraries.add(name);
    return [{ flag: 'R', directory, prefix }];
  });
}

/** A `.glob` file starts with a digest and the logical name under which its source was compiled. */
function recordedPrefix(source: string): string | undefined {
  const glob = `${withoutExtension(source)}.glob`;
  const head = isFile(glob) ? orUndefined(() => readRange(glob, 0, 1024).toString()) : undefined;
  const library = /^DIGEST \S+\r?\nF(\S+)\r?\n/.exec(head ?? '')?.[1];
  if (!library || !isLogicalName(library)) return undefined;
  const parts = nameParts(library);
  return parts.pop() === stemOf(source) ? parts.join('.') : undefined;
}

/** `-R lib/sub A.sub` becomes `-R lib A`, and so on up to the root, while a name is left and `allows` agrees. */
function widen(loadPath: LoadPath, root: string, allows: (wider: LoadPath) => boolean = () => true): LoadPath {
  const parts = nameParts(loadPath.prefix);
  if (loadPath.directory === root || parts.pop() !== basename(loadPath.directory)) return loadPath;
  const wider = { ...loadPath, directory: dirname(loadPath.directory), prefix: parts.join('.') };
  return parts.length > 0 && allows(wider) ? widen(wider, root, allows) : loadPath;
}

/**
 * A build may choose one of several folders with the same file names, say one for each processor. A later load path
 * for the chosen one changes no name, and gives its files the short ones.
 */
function chosenAmongNamesakes(
  compiled: readonly LoadPath[],
  byFolder: ReadonlyMap<string, string[]>,
  loadPaths: readonly LoadPath[],
): LoadPath[] {
  const isCompiled = new Set(compiled.map(({ directory }) => directory));
  const idle = groupBy(
    [...byFolder].flatMap(([folder, sources]) => (isCompiled.has(folder) ? [] : sources)),
    stemOf,
  );
  return compiled.filter(({ directory }) => {
    const naming = loadPathOf(loadPaths, directory);
    if (naming?.flag !== 'R' || loadPaths.some((loadPath) => isInside(directory, loadPath.directory))) return false;
    const namesakes = byFolder.get(directory)!.flatMap((source) => idle.get(stemOf(source)) ?? []);
    return namesakes.some((file) => !isInside(directory, file) && loadPathOf(loadPaths, dirname(file)) === naming);
  });
}

function commonest(values: readonly string[]): string | undefined {
  return [...groupBy(values, (value) => value)].sort(([, a], [, b]) => b.length - a.length)[0]?.[0];
}
