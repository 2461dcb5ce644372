import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Selection } from '../../checker/select.js';
import { isFolder } from '../../project/folders.js';
import type { LibraryName } from '../../project/names.js';
import { createResolver } from '../../project/resolve.js';
import { packageFile } from '../../source/package.js';
import type { Source } from '../../source/source.js';
import { readGuides } from '../../checking/read-guides.js';
import type { Sources } from '../../project/read.js';
import { Cache } from '../../store/cache.js';
import { hashOf, markAt, readIfPresent } from '../../store/files.js';
import type { BuildOptions } from './index.js';
import { themeFolder } from './theme-folder.js';

/* Digests that change whenever something that a build depends on does. A stamp compares them. */

export const textState = ({ bytes, encoding, guessedEncoding }: Source): string =>
  `${hashOf(bytes)} ${encoding} ${guessedEncoding}`;

/** All that is known before a build starts, but the checker and the texts of the Coq files. */
export function setUpState(options: BuildOptions, sources: Sources): string {
  const { project, settings, files } = sources;
  const { guides, diagnostics } = readGuides(sources);
  const theme = (options.format ?? 'html') === 'html' && themeFolder(options.theme, sources);
  const { goals, view, abridge, format, externals, safe, assumptions, forbidAdmitted } = options;
  return Cache.key(
    [ownBuild(), process.versions.v8],
    [goals, view, abridge, format, options.theme, externals, safe, assumptions, forbidAdmitted],
    [project, settings, sources.diagnostics, diagnostics],
    [files.map(({ path }) => path), guides.map(({ path, source }) => [path, textState(source)])],
    [theme && folderState(theme, true), project.pluginPaths.map((folder) => folderState(folder, false))],
  );
}

/** The checker, what the `required` names mean, and the files of those libraries that are installed. */
export function coqState(
  { project }: Sources,
  { checker, diagnostics }: Selection,
  required: readonly LibraryName[],
): string {
  const resolver = createResolver(project, checker.installed);
  // A package manager sets the time of a file as it likes, but not the time at which its status changed.
  const fileState = (path: string) => [path, markAt(path), statSync(path, { throwIfNoEntry: false })?.ctimeMs];
  return Cache.key(
    [checker.kind, checker.version, diagnostics],
    required
      .map((name) => resolver.require(name))
      .map((found) => [found?.library, found?.kind === 'compiled' && fileState(found.voPath)]),
  );
}

/** The files that prose names. */
export function mentionedState(root: string, paths: readonly string[]): string {
  return Cache.key(paths.map((path) => markAt(resolve(root, path))));
}

function folderState(folder: string, recursive: boolean): unknown {
  return (
    isFolder(folder) &&
    readdirSync(folder, { recursive, encoding: 'utf8' }).map((name) => [name, markAt(join(folder, name))])
  );
}

/** Tells one build of tsqdoc from another. Some package managers give the files of every release the same time. */
function ownBuild(): unknown {
  return [hashOf(readIfPresent(packageFile('package.json')) ?? ''), markAt(packageFile('dist', 'index.js'))];
}
