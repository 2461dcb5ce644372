import { basename, dirname } from 'node:path';
import { describeDune } from './dune.js';
import { isInside } from './folders.js';
import { infer } from './infer.js';
import { describeGenerated, makefileNames } from './makefiles.js';
import { foldersBetween } from './names.js';
import { clashingParts, joinParts, type Part } from './parts.js';
import { projectFileNames } from './project-file.js';
import { projectFileIn, readProjectFile, withBuild } from './read-project-file.js';
import { isSourceName, searchTerritory, type Territory } from './sources.js';
import { isStandInName } from './stand-ins.js';
import type { Description } from './types.js';

export { projectFileIn, readProjectFile };

const isTelling = (name: string): boolean =>
  projectFileNames.includes(name) || makefileNames.includes(name) || name.endsWith('.conf') || isStandInName(name);

/**
 * What the root's project file says; else dune; else the project files further down and, if `infers`, what the build's
 * other files show. Undefined for a bare folder.
 */
export function describeFolder(territory: Territory, { infers = true } = {}): Description | undefined {
  const { root } = territory;
  const file = projectFileIn(root);
  const own = file === undefined ? undefined : readProjectFile(root, file);
  // A project file that maps dune's build folder is there for editors only.
  const isForEditors = own?.loadPaths.some(({ directory }) => foldersBetween(root, directory)[0] === '_build');
  if (own && !isForEditors && own.loadPaths.length + own.entries.length > 0) {
    return infers ? withRecorded(root, own) : own;
  }

  const found = searchTerritory(territory, root, (name) => name === 'dune' || isSourceName(name) || isTelling(name));
  const sources = found.filter(isSourceName);
  const duneFiles = found.filter((path) => basename(path) === 'dune');
  const stated = describeDune(root, duneFiles, sources) ?? (own && (infers ? withRecorded(root, own) : own));
  if (stated) return stated;

  const marked = foldersWith(root, found, (name) => projectFileNames.includes(name));
  if (marked.length > 0 && sources.every((source) => marked.some((folder) => isInside(folder, source)))) {
    const outermost = marked.filter((folder) => !marked.some((at) => at !== folder && isInside(at, folder)));
    const parts = outermost.map((folder) => ({ ...readProjectFile(root, projectFileIn(folder)!), folder }));
    // Parts with no logical names get distinct ones as the subfolders of a bare folder.
    const isNamed = ({ loadPaths }: Part): boolean => loadPaths.some(({ prefix }) => prefix !== '');
    if (!infers || clashingParts(root, parts, sources).every(isNamed)) return withBuild(root, joinParts(parts));
  }
  const inferred = infers ? infer(root, foldersWith(root, found, isTelling), sources) : undefined;
  return inferred && withBuild(root, { ...inferred, isInferred: true });
}

/** A project file with no load paths may have had its load paths on coq_makefile's command line. */
function withRecorded(root: string, own: Description): Description {
  return {
    ...own,
    loadPaths: own.loadPaths.length > 0 ? own.loadPaths : (describeGenerated(root, root)?.loadPaths ?? []),
  };
}

/** Those below the root, an outer one before those in it. */
function foldersWith(root: string, files: readonly string[], wants: (name: string) => boolean): string[] {
  const folders = files.filter((path) => wants(basename(path))).map((path) => dirname(path));
  return [...new Set(folders)].filter((folder) => folder !== root).sort();
}
