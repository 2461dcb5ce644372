import { dirname, isAbsolute, join, resolve } from 'node:path';
import { groupBy } from '../source/group.js';
import { findFiles, isFile, isForeignFolder, isInside } from './folders.js';
import {
  abbreviates,
  fullName,
  isIdentifier,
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
};

/** Finds what names stand for, as Coq's load path would once the project is compiled. */
export interface Resolver {
  require(name: LibraryName, fromFile?: ProjectFile): Resolution | undefined;
  /** The absolute path of the file that `Load name` reads. */
  load(name: string, fromFile: ProjectFile): string | undefined;
  /** The absolute path of the file in `From from Extra Dependency "name"`. */
  extra(from: string, name: string): string | undefined;
}

interface Candidate {
  library: string;
  file: string;
}

/** It reads a folder only when a name needs it, and once; so make a new one after files have come or gone. */
export function createResolver(project: Project, installed: readonly LoadPath[]): Resolver {
  const loadPaths = [...installed, ...project.loadPaths];
  const byPrecedence = loadPaths.toReversed();
  const libraries = new Set(project.files.map(({ library }) => library));
  const sources = byStem(project.files.map(({ path }) => resolve(project.root, path)));
  const filesUnder = memoise((top: string) =>
    byStem(
      findFiles(top, {
        wants: (name) => name.endsWith('.vo') || name.endsWith('.v'),
        enters: (name) => isIdentifier(name) && !isForeignFolder(name),
      }),
    ),
  );

  /** Those of `files` that `loadPath` names; a later load path may have taken their folder over. */
  const namedBy = (loadPath: LoadPath, files: readonly string[]): Candidate[] =>
    files
      .filter((file) => loadPathOf(loadPaths, dirname(file)) === loadPath)
      .map((file) => ({ file, library: libraryUnder(loadPath, file) }));

  const found = ({ library, file }: Candidate): Resolution =>
    libraries.has(library) ? { kind: 'project', library } : { kind: 'compiled', library, voPath: file };

  function exactly(library: string): Resolution | undefined {
    if (libraries.has(library)) return { kind: 'project', library };
    const parts = nameParts(library);
    for (const loadPath of byPrecedence) {
      const folder = folderFor(loadPath, parts.slice(0, -1));
      const file = folder && join(folder, `${parts.at(-1)}.vo`);
      if (file && isFile(file) && loadPathOf(loadPaths, folder) === loadPath) return found({ library, file });
    }
    return undefined;
  }

  function partly(wanted: LibraryName): Resolution | undefined {
    const stem = nameParts(wanted.name).at(-1) ?? '';
    for (const loadPath of byPrecedence) {
      const top = searchedFolder(loadPath, wanted.from);
      if (top === undefined) continue;
      const compiled = (filesUnder(top).get(stem) ?? []).filter((file) => file.endsWith('.vo'));
      const [first, ...others] = namedBy(loadPath, [...(sources.get(stem) ?? []), ...compiled]).filter(({ library }) =>
        abbreviates(wanted, library, loadPath.flag),
      );
      if (!first) continue;
      const rivals = [...new Set(others.map(({ library }) => library))].filter((name) => name !== first.library);
      return rivals.length > 0 ? { ...found(first), rivals } : found(first);
    }
    return undefined;
  }

  const require = memoise((key: string) => {
    const [name = '', from] = key.split(' ');
    for (const wanted of spellings({ from, name })) {
      const resolution = exactly(fullName(wanted)) ?? partly(wanted);
      if (resolution) return resolution;
    }
    return undefined;
  });

  /** Coq runs in the project's root. A name without `./` or `../` is sought in every folder of the load path. */
  function load(name: string, fromFile: ProjectFile): string | undefined {
    const file = name.endsWith('.v') ? name : `${name}.v`;
    const nearby = [project.root, dirname(resolve(project.root, fromFile.path))].map((from) => resolve(from, file));
    if (isAbsolute(file) || /^\.\.?[\\/]/.test(file)) return nearby.find(isFile);
    const under = ({ directory }: LoadPath): string | undefined =>
      [join(directory, file), ...(filesUnder(directory).get(stemOf(file)) ?? [])].find(
        (path) => path.endsWith(join('/', file)) && isInside(directory, path) && isFile(path),
      );
    const firstUnder = (paths: readonly LoadPath[]): string | undefined =>
      paths.reduceRight<string | undefined>((path, loadPath) => path ?? under(loadPath), undefined);
    return firstUnder(project.loadPaths) ?? nearby.find(isFile) ?? firstUnder(installed);
  }

  return {
    require: ({ from, name }) => require(from === undefined ? name : `${name} ${from}`),
    load,
    extra: (from, name) =>
      byPrecedence
        .flatMap((loadPath) => folderFor(loadPath, nameParts(from)) ?? [])
        .map((folder) => join(folder, name))
        .find(isFile),
  };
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

function memoise<T>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as T;
  };
}
