import { readFileSync } from 'node:fs';
import { parseGlob, parseGlobs } from '../../links/glob.js';
import { placeSavedGlob } from '../../links/saved-glob.js';
import type { Glob, GlobEntry } from '../../links/types.js';
import { isFile } from '../../project/folders.js';
import { standardRoots } from '../../project/names.js';
import type { External } from '../../project/types.js';
import { standardLibraries } from '../../render/router.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { orUndefined, reading, readRange } from '../../source/read.js';
import type { CoqFile } from './inputs.js';
import type { CoqdocOptions } from './options.js';

const beside = ({ path }: CoqFile, extension: string): string => path.replace(/\.[^./\\]*$/, '') + extension;

/** The glob entries of each file, or undefined where it has none, and one warning for all those. */
export function readGlobs(
  files: readonly CoqFile[],
  sharedFile: string | undefined,
): { entries: (GlobEntry[] | undefined)[]; diagnostics: Diagnostic[] } {
  const shared = sharedFile === undefined ? undefined : parseGlobs(readGlobData(sharedFile));
  const globs = files.map((file) => (shared ? findGlob(shared, file.library) : globBeside(file)));
  const entries = files.map(({ parsed }, at) => globs[at] && placeSavedGlob(parsed.source, globs[at]));

  // Without the -Q or -R that coqc had, a page is not named as the glob data names it.
  const pageNames = new Map(files.map(({ library }, at) => [globs[at]?.library ?? library, library]));
  if ([...pageNames].some(([compiled, page]) => compiled !== page)) {
    for (const entry of entries.flatMap((own) => own ?? []))
      entry.library = pageNames.get(entry.library) ?? entry.library;
  }

  const missing = files.filter((_, at) => !globs[at]);
  const outdated = files.filter((_, at) => globs[at] && !entries[at]);
  const causes = [
    missing.length > 0 &&
      `There is no ${sharedFile ? `glob data in ${sharedFile}` : '.glob file'} for ${listOf(missing)}.`,
    outdated.length > 0 && `The .glob file is out of date for ${listOf(outdated)}.`,
  ].filter(Boolean);
  const remedy = 'To have names linked, compile with coqc first, or run "tsqdoc build". --no-glob ends this warning.';
  const message = `${causes.join(' ')} ${remedy}`;
  return { entries, diagnostics: causes.length > 0 ? [{ severity: 'warning', message }] : [] };
}

function globBeside(file: CoqFile): Glob | undefined {
  const path = beside(file, '.glob');
  const glob = isFile(path) ? parseGlob(readGlobData(path)) : undefined;
  return glob?.library === undefined ? undefined : glob;
}

const readGlobData = (path: string): Buffer => reading(path, () => readFileSync(path));

/** Each compilation is appended to the file, so the last counts. */
function findGlob(globs: readonly Glob[], library: string): Glob | undefined {
  const exact = globs.findLast((glob) => glob.library === library);
  if (exact) return exact;
  const longer = globs.filter((glob) => glob.library?.endsWith(`.${library}`));
  return new Set(longer.map((glob) => glob.library)).size === 1 ? longer.at(-1) : undefined;
}

function listOf(files: readonly CoqFile[]): string {
  const others = files.length - 1;
  return files[0]!.path + (others > 0 ? ` and ${others} other file${others > 1 ? 's' : ''}` : '');
}

/** Where the pages of other libraries are. The user's come first, and so win over the standard ones. */
export function externalsOf(files: readonly CoqFile[], options: CoqdocOptions): External[] {
  const { externals = [], noExternals, coqlibUrl, corelibUrl } = options;
  if (noExternals) return [];
  const at = (url: string | undefined, prefixes: readonly string[]) =>
    url ? prefixes.map((prefix) => ({ prefix, url })) : [];
  return [
    ...externals.toReversed(),
    ...at(corelibUrl, ['Corelib', 'Ltac2']),
    ...at(coqlibUrl, [...standardRoots, 'Ltac2']),
    ...standardLibraries(files[0] && compiledVersion(beside(files[0], '.vo'))),
  ];
}

/** A .vo file starts with `Coq!` and a number: 81601 for Coq 8.16.1. One that ends in 90 or more is no release's. */
function compiledVersion(path: string): string | undefined {
  const head = orUndefined(() => readRange(path, 0, 8));
  if (head?.length !== 8 || head.toString('latin1', 0, 4) !== 'Coq!') return undefined;
  const number = head.readUInt32BE(4);
  const patch = number % 100;
  return `${Math.floor(number / 10_000)}.${Math.floor(number / 100) % 100}.${patch < 90 ? patch : 0}`;
}
