import { readFileSync } from 'node:fs';
import type { LibraryFile } from '../../checking/analysis.js';
import { formatGlob, parseGlob, parseGlobs } from '../../links/glob.js';
import type { Glob } from '../../links/types.js';
import type { Summaries } from '../../pipeline/summaries.js';
import { isFile } from '../../project/folders.js';
import { standardRoots } from '../../project/names.js';
import type { External } from '../../project/types.js';
import { standardLibraries } from '../../render/router.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { orUndefined, reading, readRange } from '../../source/read.js';
import type { CoqFile } from './inputs.js';
import type { CoqdocOptions } from './options.js';

const beside = ({ path }: CoqFile, extension: string): string => path.replace(/\.[^./\\]*$/, '') + extension;

/** Each file with its glob data, if it has any: from the file beside it, or from the one that they share. */
export function withGlobs(files: readonly CoqFile[], sharedFile: string | undefined): LibraryFile[] {
  const shared = sharedFile === undefined ? undefined : parseGlobs(reading(sharedFile, () => readFileSync(sharedFile)));
  const globs = files.map((file) => (shared ? findGlob(shared, file.library) : headOfGlob(beside(file, '.glob'))));
  // Without the -Q or -R that coqc had, a page is not named as the glob data names it.
  const pageNames = new Map(files.map(({ library }, at) => [globs[at]?.library ?? library, library]));
  const renamed = [...pageNames].filter(([compiled, page]) => compiled !== page);
  return files.map((file, at) => {
    const glob = globs[at];
    if (!glob) return file;
    if (!shared) return { ...file, savedGlob: { path: beside(file, '.glob'), mark: '', renamed } };
    return { ...file, savedGlob: { path: sharedFile!, mark: '', renamed, own: formatGlob(glob) } };
  });
}

/** One warning for all the files whose names are not linked. */
export function globWarnings(summaries: Summaries, sharedFile: string | undefined): Diagnostic[] {
  const withGlob = (state: string) =>
    [...summaries.files.values()].filter(({ path }) => summaries.find(path)!.glob === state);
  const [missing, outdated] = [withGlob('missing'), withGlob('outdated')];
  const causes = [
    missing.length > 0 &&
      `There is no ${sharedFile ? `glob data in ${sharedFile}` : '.glob file'} for ${listOf(missing)}.`,
    outdated.length > 0 && `The .glob file is out of date for ${listOf(outdated)}.`,
  ].filter(Boolean);
  const remedy = 'To have names linked, compile with coqc first, or run "tsqdoc build". --no-glob ends this warning.';
  const message = `${causes.join(' ')} ${remedy}`;
  return causes.length > 0 ? [{ severity: 'warning', message }] : [];
}

/** Its first lines, which name its library. */
function headOfGlob(path: string): Glob | undefined {
  const glob = isFile(path) ? parseGlob(reading(path, () => readRange(path, 0, 2048))) : undefined;
  return glob?.library === undefined ? undefined : glob;
}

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
