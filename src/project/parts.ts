// A folder that holds several projects, each in a folder of its own.
import { dirname, resolve } from 'node:path';
import { groupBy } from '../source/group.js';
import { isInside } from './folders.js';
import { libraryOf, loadPathOf, stemOf } from './names.js';
import type { Description, Entry, LoadPath, Project } from './types.js';

export interface Part extends Description {
  folder: string;
}

/**
 * One description for all the parts, each of which is checked in its own folder and as its own build would check it.
 * `around` is given if there are sources outside them, and says what is known of those.
 */
export function joinParts(parts: readonly Part[], around?: Description): Description {
  const described = around ? [around, ...parts] : parts;
  const ownOf = ({ folder, loadPaths }: Part): LoadPath[] =>
    loadPaths.filter(({ directory }) => isInside(folder, directory));
  const own = parts.flatMap(ownOf);
  // A folder is named by the part that holds it, whatever another calls it.
  const borrowed = described.flatMap(({ loadPaths }) => loadPaths).filter((loadPath) => !own.includes(loadPath));
  const all = [...borrowed, ...own];
  const loadPaths = all.filter((one, at) => all.findLastIndex((other) => isSameMapping(one, other)) === at);
  return {
    loadPaths,
    flags: around?.flags ?? [],
    ...(around && { onlyFor: parts.flatMap(({ folder, onlyFor }) => onlyFor ?? folder) }),
    pluginPaths: [...new Set(described.flatMap(({ pluginPaths }) => pluginPaths))],
    buildCommand: parts.find(({ buildCommand }) => buildCommand)?.buildCommand,
    diagnostics: described.flatMap(({ diagnostics }) => diagnostics),
    entries: parts.flatMap((part) => {
      const { folder, flags } = part;
      const mapped = ownOf(part).map(({ directory }) => directory);
      const folders = mapped.length > 0 ? mapped : [folder];
      const entries = part.entries.length > 0 ? part.entries : folders.map((path): Entry => ({ path, flags }));
      const view = viewOf(part, loadPaths);
      const seesAll = loadPaths.every((one) => view.some((seen) => isSameMapping(one, seen) && one.flag === seen.flag));
      const invocation = { workingFolder: folder, ...((around || !seesAll) && { loadPaths: view }) };
      return entries.map((entry) => ({ ...entry, ...invocation }));
    }),
  };
}

/** The parts that give a source the logical name that another part does, or that a source in the root has. */
export function clashingParts(root: string, parts: readonly Part[], sources: readonly string[]): Part[] {
  const named = parts.flatMap((part) =>
    sourcesOf(part, part.folder, sources).map((file) => ({
      part,
      name: libraryOf(part.loadPaths, file) ?? stemOf(file),
    })),
  );
  const inRoot = new Set(sources.filter((file) => dirname(file) === root).map(stemOf));
  const clashes = [...groupBy(named, ({ name }) => name)].filter(
    ([name, group]) => inRoot.has(name) || group.some(({ part }) => part !== group[0]!.part),
  );
  return [...new Set(clashes.flatMap(([, group]) => group.map(({ part }) => part)))];
}

/** Those of `sources` in `folder` that its description takes. */
export function sourcesOf({ entries, loadPaths }: Description, folder: string, sources: readonly string[]): string[] {
  const asked = new Set(
    entries.length > 0 ? entries.map(({ path }) => path) : loadPaths.map(({ directory }) => directory),
  );
  const isAsked = (path: string): boolean => asked.has(path) || (path !== dirname(path) && isAsked(dirname(path)));
  return sources.filter((file) => isInside(folder, file) && (asked.size === 0 || isAsked(file.replace(/\.vi$/, '.v'))));
}

const isSameMapping = (a: LoadPath, b: LoadPath): boolean => a.directory === b.directory && a.prefix === b.prefix;

/** How those who are no part of a project see it, as if it were installed: by its full names only. */
export const asInstalled = (loadPaths: readonly LoadPath[]): LoadPath[] =>
  loadPaths.filter(({ prefix }) => prefix !== '').map((loadPath) => ({ ...loadPath, flag: 'Q' }));

function viewOf(part: Part, all: readonly LoadPath[]): LoadPath[] {
  const isMapped = ({ directory }: LoadPath): boolean => part.loadPaths.some((own) => own.directory === directory);
  return [...asInstalled(all.filter((loadPath) => !isMapped(loadPath))), ...part.loadPaths];
}

/**
 * Completes the load paths of the files that have their own. They get those that were `guessed` for other folders,
 * whichever of the project's name the files themselves, and those `given` on the command line.
 */
export function completeViews(project: Project, guessed: readonly LoadPath[], given: readonly LoadPath[]): Project {
  const { root, loadPaths: all } = project;
  const completed = new Map<LoadPath[] | undefined, LoadPath[]>();
  for (const [view, files] of groupBy(project.files, ({ loadPaths }) => loadPaths)) {
    if (!view) continue;
    // Where two of dune's theories map one folder, each has named its own files.
    const others = files.filter(({ path, library }) => libraryOf(view, resolve(root, path)) !== library);
    const folders = new Set(others.map(({ path }) => dirname(resolve(root, path))));
    const naming = new Set([...folders].map((folder) => loadPathOf(all, folder)));
    const lacking = all.filter(
      (one) => naming.has(one) && ![...view, ...given].some((seen) => isSameMapping(one, seen)),
    );
    // A load path for an inner folder has to come after the one around it.
    const inner = lacking.filter((one) => view.some(({ directory }) => isInside(directory, one.directory)));
    const outer = lacking.filter((one) => !inner.includes(one));
    const seen = [...asInstalled(guessed), ...outer, ...view, ...given, ...inner];
    completed.set(
      view,
      seen.filter((one) => all.some((other) => isSameMapping(one, other))),
    );
  }
  const files = project.files.map((file) =>
    file.loadPaths ? { ...file, loadPaths: completed.get(file.loadPaths) } : file,
  );
  return { ...project, files };
}
