import { dirname, resolve } from 'node:path';
import type { Diagnostic } from '../../source/diagnostic.js';
import { warningAt } from '../../source/position.js';
import { readSource } from '../../source/source.js';
import { findFiles, isFile, isFolder, isForeignFolder, isInside, relativePath } from '../folders.js';
import { fullName, isIdentifier, libraryOf, loadPathOf, nameParts, withoutExtension } from '../names.js';
import { scanRequirements, type Requirement } from '../requirements.js';
import { createResolver } from '../resolve.js';
import { isSourceName } from '../sources.js';
import type { LoadPath, ProjectFile } from '../types.js';
import { findPlugin, type PluginDependency, type PluginSearch } from './plugins.js';

/** All paths here are absolute. */
export type Dependency =
  /** `path` has no extension. */
  | { kind: 'library'; path: string; library: string; hasInterface: boolean }
  /** A file that is read as it is: by `Load`, as an extra dependency, or a plugin's META. */
  | { kind: 'file'; path: string }
  | PluginDependency;

/** A `.v` file, its `.vi` interface, or both. */
export interface Unit {
  /** Without an extension. */
  path: string;
  library: string | undefined;
  sources: string[];
  /** Only what the project builds or holds; installed libraries are left out. */
  dependencies: Dependency[];
}

export interface DependencyOptions extends Partial<PluginSearch> {
  /** Where Coq would run. Its files have bare logical names, unless a load path maps it. */
  folder: string;
  loadPaths: readonly LoadPath[];
  /** Undefined if that is not known. Then a missing library is reported only if its name is one of the project's. */
  installed?: readonly LoadPath[];
  /** The names of folders that are not searched. */
  excludedFolders?: readonly string[];
  /** Whether to add a unit for everything that the others require. */
  transitive?: boolean;
}

/** What each source in `targets`, which are files or folders, depends on. */
export function findDependencies(
  targets: readonly string[],
  options: DependencyOptions,
): { units: Unit[]; diagnostics: Diagnostic[] } {
  const { folder, excludedFolders = [] } = options;
  const enters = (name: string): boolean => !isForeignFolder(name) && !excludedFolders.includes(name);
  const loadPaths: LoadPath[] = [{ flag: 'Q', directory: folder, prefix: '' }, ...options.loadPaths];
  // A later load path comes later here too, and so wins where two files have one name.
  const known = loadPaths.flatMap((loadPath, index) =>
    findFiles(loadPath.directory, {
      wants: isSourceName,
      enters: (name) => index > 0 && isIdentifier(name) && enters(name),
    }).filter((file) => loadPathOf(loadPaths, dirname(file)) === loadPath),
  );
  const files = known.map((path): ProjectFile => ({ path, library: libraryOf(loadPaths, path)!, flags: [] }));
  const scan = createScanner(files, loadPaths, options);

  const asked = targets
    .map((target) => resolve(folder, target))
    .flatMap((path) => (isFolder(path) ? findFiles(path, { wants: isSourceName, enters }) : path));
  const queue = new Map(asked.map((file) => [withoutExtension(file), file]));
  const units: Unit[] = [];
  for (const [path, file] of queue) {
    const pair = [`${path}.v`, `${path}.vi`].filter(isFile);
    // Reading a file that is not there gives the error that says so.
    const sources = pair.length > 0 ? pair : [file];
    const dependencies = scan.dependenciesOf(sources);
    const isMapped = dirname(file) === folder || loadPathOf(options.loadPaths, dirname(file));
    units.push({ path, library: isMapped ? libraryOf(loadPaths, file) : undefined, sources, dependencies });
    for (const { kind, path } of options.transitive ? dependencies : []) {
      if (kind === 'library' && !queue.has(path)) queue.set(path, `${path}.v`);
    }
  }
  return { units, diagnostics: scan.diagnostics };
}

function createScanner(files: ProjectFile[], loadPaths: LoadPath[], options: DependencyOptions) {
  const { folder, installed, pluginPaths = [], metaFiles = [] } = options;
  const project = { root: folder, name: '', loadPaths, pluginPaths: [], files, diagnostics: [] };
  const resolver = createResolver(project, installed ?? []);
  const places = new Map(files.map(({ library, path }) => [library, withoutExtension(path)]));
  const interfaces = new Set(files.map(({ path }) => path).filter((path) => path.endsWith('.vi')));
  const ownRoots = new Set(files.map(({ library }) => nameParts(library)[0]));
  const isInstalled = (path: string): boolean =>
    !loadPaths.some(({ directory }) => isInside(directory, path)) &&
    (installed ?? []).some(({ directory }) => isInside(directory, path));
  const diagnostics: Diagnostic[] = [];

  function meet(requirement: Requirement, file: string, warn: (message: string) => void): Dependency[] {
    if (requirement.kind === 'plugin') {
      const { meta, plugin } = findPlugin(requirement.name, { pluginPaths, metaFiles });
      if (meta && !plugin) warn(`The plugin ${requirement.name} is not found. Check ${relativePath(folder, meta)}.`);
      return [...(meta ? [{ kind: 'file', path: meta } as const] : []), ...(plugin ? [plugin] : [])];
    }
    if (requirement.kind !== 'require') {
      const { kind, name } = requirement;
      const path =
        kind === 'load'
          ? resolver.load(name, { path: file, library: '', flags: [], prefersSiblings: true })
          : resolver.extra(requirement.from, name);
      if (path) return isInstalled(path) ? [] : [{ kind: 'file', path }];
      warn(`The file "${name}" is not in the load path.`);
      // make may have a rule that generates it.
      const isPath = kind === 'load' && name.includes('/');
      return isPath ? [{ kind: 'file', path: resolve(folder, `${name.replace(/\.v$/, '')}.v`) }] : [];
    }
    const name = fullName(requirement);
    const found = resolver.require(requirement);
    if (!found) {
      if (installed || ownRoots.has(nameParts(name)[0])) {
        warn(`The library ${name} is not in the load path. Check its name, or map its folder with -Q or -R.`);
      }
      return [];
    }
    const libraries = [found.library, ...(found.rivals ?? [])];
    if (found.rivals) warn(`${name} may be any of ${libraries.join(', ')}, so Coq rejects it. Write more of its name.`);
    return libraries.flatMap((library) => {
      const path = places.get(library);
      return path ? { kind: 'library', path, library, hasInterface: interfaces.has(`${path}.vi`) } : [];
    });
  }

  /** What a loaded file needs comes right after that file. */
  function dependenciesOf(sources: readonly string[]): Dependency[] {
    const found = new Map<string, Dependency>();
    const read = (file: string) => {
      const source = readSource(file, relativePath(folder, file));
      return scanRequirements(source)
        .map((requirement) => ({ requirement, source, file }))
        .reverse();
    };
    let pending = sources.toReversed().flatMap(read);
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { requirement, source, file } = next;
      const warn = (message: string) => diagnostics.push(warningAt(source, requirement.span, message));
      for (const dependency of meet(requirement, file, warn)) {
        const { kind, path } = dependency;
        if (found.has(kind + path) || sources.includes(path)) continue;
        found.set(kind + path, dependency);
        if (requirement.kind === 'load' && isFile(path)) pending = pending.concat(read(path));
      }
    }
    return [...found.values()];
  }

  return { dependenciesOf, diagnostics };
}
