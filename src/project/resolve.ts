import { dirname, isAbsolute, join, resolve } from 'node:path';
import { groupBy } from '../source/group.js';
import { memoise } from '../source/memoise.js';
import { qualifierOf, qualify } from '../syntax/names.js';
import { writtenOrGenerated } from './dune-build.js';
import { findFiles, isFile, isForeignFolder, isInside } from './folders.js';
import {
  abbreviates,
  fullName,
  isIdentifier,
  libraryOf,
  libraryUnder,
  loadPathOf,
  nameParts,
  standardRoots,
  stemOf,
  type LibraryName,
} from './names.js';
import type { LoadPath, Project, ProjectFile } from './types.js';

export type Resolution = (
  { kind: 'project'; library: string } | { kind: 'compiled'; library: string; voPath: string }
) & {
  /** Other libraries that the name fits equally well. Coq rejects such a name. */
  rivals?: string[];
  /** The name alone would lead Coq elsewhere, so the script must give the full one. */
  isSibling?: boolean;
};

/** Finds what names stand for, as Coq's load path would while the project is compiled. */
export interface Resolver {
  /** With `fromFile`, under that file's load paths, and passing over the file itself, which is not compiled yet. */
  require(name: LibraryName, fromFile?: ProjectFile): Resolution | undefined;
  /** The absolute path of the file that `Load name` reads. `workingFolder` is where a `Cd` has led. */
  load(name: string, fromFile: ProjectFile, workingFolder?: string): string | undefined;
  /** The absolute path of the file in `From from Extra Dependency "name"`. */
  extra(from: string, name: string): string | undefined;
  /** The load paths that coqc gets for a file: its own, and those that tsqdoc or its caller added to the project's. */
  loadPathsOf(file: ProjectFile | undefined): readonly LoadPath[];
  /** What the project's mapped folders hold besides Coq's sources and products. */
  dataFiles(): readonly string[];
}

interface Candidate {
  library: string;
  file: string;
}

/** It reads a folder only when a name needs it, and once; so make a new one after files have come or gone. */
export function createResolver(project: Project, installed: readonly LoadPath[]): Resolver {
  const { root } = project;
  const places = new Map(project.files.map(({ library, path }) => [library, resolve(root, path)]));
  const sources = byStem(project.files.map(({ path }) => resolve(root, path)));
  const search = (top: string, wants: (name: string) => boolean): string[] =>
    findFiles(top, { wants, enters: (name) => isIdentifier(name) && !isForeignFolder(name) });
  const filesUnder = memoise((top: string) => byStem(search(top, (name) => /\.vo?$/.test(name))));

  const lists = new Set(project.files.flatMap(({ loadPaths }) => (loadPaths ? [loadPaths] : [])));
  const claimed = new Set([...lists].flat().map(mappingOf));
  const added = project.loadPaths.filter((loadPath) => !claimed.has(mappingOf(loadPath)));
  const withAdded = memoise((own: LoadPath[] | undefined) => (own ? [...own, ...added] : project.loadPaths));
  const finderFor = memoise((own: readonly LoadPath[]) =>
    createFinder([...installed, ...own], { places, sources, filesUnder, seesAll: own === project.loadPaths }),
  );

  function require(wanted: LibraryName, fromFile?: ProjectFile): Resolution | undefined {
    const find = finderFor(withAdded(fromFile?.loadPaths));
    const found = find(wanted);
    if (!fromFile) return found;
    const { library, prefersSiblings } = fromFile;
    const sibling = qualify(qualifierOf(library), wanted.name);
    if (prefersSiblings && !wanted.from && sibling !== library && places.has(sibling)) {
      const isPlain = found?.library === sibling && !found.rivals;
      return { kind: 'project', library: sibling, ...(!isPlain && { isSibling: true }) };
    }
    if (found?.library !== library && !found?.rivals?.includes(library)) return found;
    // A short name may mean a standard library, which the embedded checker alone can see.
    return (
      find(wanted, library) ?? (fullName(wanted).includes('.') && fullName(wanted) === library ? found : undefined)
    );
  }

  /** A name without `./` or `../` is sought in every folder of the load path. */
  function load(
    name: string,
    fromFile: ProjectFile,
    workingFolder = fromFile.workingFolder ?? root,
  ): string | undefined {
    const file = name.endsWith('.v') ? name : `${name}.v`;
    const { path, prefersSiblings } = fromFile;
    const beside = prefersSiblings ? [dirname(resolve(root, path))] : [];
    const nearby = [workingFolder, ...beside].map((from) => resolve(from, file));
    if (isAbsolute(file) || /^\.\.?[\\/]/.test(file)) return firstPresent(nearby);
    const under = ({ directory }: LoadPath): string | undefined =>
      [join(directory, file), ...(filesUnder(directory).get(stemOf(file)) ?? [])].find(
        (path) => path.endsWith(join('/', file)) && isInside(directory, path) && isFile(path),
      );
    const firstUnder = (paths: readonly LoadPath[]): string | undefined =>
      paths.reduceRight<string | undefined>((path, loadPath) => path ?? under(loadPath), undefined);
    const sibling = nearby.slice(1).find(isFile);
    const mapped = withAdded(fromFile.loadPaths);
    const others = [...nearby, ...mapped.map(({ directory }) => join(directory, file)).reverse()];
    return sibling ?? firstUnder(mapped) ?? firstPresent(others) ?? firstUnder(installed);
  }

  let dataFiles: string[] | undefined;
  const isData = (name: string): boolean => !/\.(?:v|vi|vo|vos|vok|vio|glob|aux)$/.test(name);
  return {
    require,
    load,
    extra: (from, name) =>
      firstPresent(
        [...installed, ...project.loadPaths]
          .flatMap((loadPath) => folderFor(loadPath, nameParts(from)) ?? [])
          .map((folder) => join(folder, name))
          .reverse(),
      ),
    loadPathsOf: (file) => withAdded(file?.loadPaths),
    dataFiles: () => (dataFiles ??= project.loadPaths.flatMap(({ directory }) => search(directory, isData))),
  };
}

const firstPresent = (paths: readonly string[]): string | undefined =>
  paths.find(isFile) ?? paths.map(writtenOrGenerated).find(Boolean);

/** Tells one load path from another, whatever its flag. */
export const mappingOf = ({ directory, prefix }: LoadPath): string => `${prefix} ${directory}`;

interface Contents {
  /** The path of each of the project's libraries. */
  places: ReadonlyMap<string, string>;
  /** The same paths, by their stems. */
  sources: ReadonlyMap<string, string[]>;
  filesUnder(top: string): ReadonlyMap<string, string[]>;
  /** The load paths are those that named the project's libraries. */
  seesAll: boolean;
}

/** Makes the function that finds a library under one list of load paths, passing over the source of `absent`. */
function createFinder(loadPaths: readonly LoadPath[], { places, sources, filesUnder, seesAll }: Contents) {
  const byPrecedence = loadPaths.toReversed();
  const isOwn = (library: string): boolean =>
    places.has(library) && (seesAll || libraryOf(loadPaths, places.get(library)!) === library);

  /** Those of `files` that `loadPath` names; a later load path may have taken their folder over. */
  const namedBy = (loadPath: LoadPath, files: readonly string[]): Candidate[] =>
    files
      .filter((file) => loadPathOf(loadPaths, dirname(file)) === loadPath)
      .map((file) => ({ file, library: libraryUnder(loadPath, file) }));

  const found = ({ library, file }: Candidate): Resolution =>
    isOwn(library) ? { kind: 'project', library } : { kind: 'compiled', library, voPath: file };

  function exactly(library: string): Resolution | undefined {
    if (isOwn(library)) return { kind: 'project', library };
    const parts = nameParts(library);
    for (const loadPath of byPrecedence) {
      const folder = folderFor(loadPath, parts.slice(0, -1));
      const file = folder && join(folder, `${parts.at(-1)}.vo`);
      if (file && isFile(file) && loadPathOf(loadPaths, folder) === loadPath) return found({ library, file });
    }
    return undefined;
  }

  function partly(wanted: LibraryName, absent: string): Resolution | undefined {
    const stem = nameParts(wanted.name).at(-1) ?? '';
    for (const loadPath of byPrecedence) {
      const top = searchedFolder(loadPath, wanted.from);
      if (top === undefined) continue;
      const compiled = (filesUnder(top).get(stem) ?? []).filter((file) => file.endsWith('.vo'));
      const [first, ...others] = namedBy(loadPath, [...(sources.get(stem) ?? []), ...compiled]).filter(
        ({ library }) => library !== absent && abbreviates(wanted, library, loadPath.flag),
      );
      if (!first) continue;
      const rivals = [...new Set(others.map(({ library }) => library))].filter((name) => name !== first.library);
      return rivals.length > 0 ? { ...found(first), rivals } : found(first);
    }
    return undefined;
  }

  const find = memoise((key: string) => {
    const [name = '', from, absent = ''] = key.split(' ');
    for (const wanted of spellings({ from: from || undefined, name })) {
      const resolution = (fullName(wanted) !== absent && exactly(fullName(wanted))) || partly(wanted, absent);
      if (resolution) return resolution;
    }
    return undefined;
  });
  return ({ from = '', name }: LibraryName, absent = '') => find(`${name} ${from} ${absent}`);
}

/** The name as written, then as other versions of Coq spell it. Rocq 9 also looks for a bare name in `Stdlib`. */
function spellings(wanted: LibraryName): LibraryName[] {
  const { from, name } = wanted;
  const [root = ''] = nameParts(from ?? name);
  if (!standardRoots.includes(root)) return from === undefined ? [wanted, { from: 'Stdlib', name }] : [wanted];
  return [root, ...standardRoots.filter((other) => other !== root)].map((other) =>
    from === undefined ? { name: other + name.slice(root.length) } : { from: other + from.slice(root.length), name },
  );
}

/** The folder that has this logical name under `loadPath`, if one could. */
function folderFor({ directory, prefix }: LoadPath, parts: readonly string[]): string | undefined {
  const own = nameParts(prefix);
  return own.every((part, at) => part === parts[at]) ? join(directory, ...parts.slice(own.length)) : undefined;
}

/** The part of a load path in which an abbreviated name can be. */
function searchedFolder(loadPath: LoadPath, from: string | undefined): string | undefined {
  if (from === undefined) return loadPath.flag === 'R' ? loadPath.directory : undefined;
  return loadPath.prefix.startsWith(`${from}.`) ? loadPath.directory : folderFor(loadPath, nameParts(from));
}

const byStem = (files: readonly string[]): Map<string, string[]> => groupBy(files, stemOf);
