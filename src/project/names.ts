import { basename, dirname, relative, sep } from 'node:path';
import { nameEnd } from '../syntax/lexer.js';
import { isInside } from './folders.js';
import type { LoadPath } from './types.js';

export function isIdentifier(text: string): boolean {
  return text !== '' && text !== '_' && !text.includes('.') && nameEnd(text, 0) === text.length;
}

/** The nearest thing to `text` that Coq takes as a name: `week-1` gives `week_1`. */
export function toIdentifier(text: string): string {
  if (isIdentifier(text)) return text;
  const word = [...text].map((character) => (isIdentifier(`a${character}`) ? character : '_')).join('');
  return isIdentifier(word) ? word : `_${word}`;
}

/** The parts of a logical name; none for the empty one. */
export const nameParts = (name: string): string[] => (name === '' ? [] : name.split('.'));

/** Whether `-Q` and `-R` take this as a logical name. */
export const isLogicalName = (name: string): boolean => nameParts(name).every(isIdentifier);

/** The folder names that lead from `top` down to `folder`. */
export function foldersBetween(top: string, folder: string): string[] {
  return folder === top ? [] : relative(top, folder).split(sep);
}

/** A file's name without its folder and extension. */
export const stemOf = (file: string): string => basename(file).replace(/\.[^.]*$/, '');

/** The path that a `.v` shares with its `.vi`. */
export const withoutExtension = (source: string): string => source.replace(/\.vi?$/, '');

/** The load path that names a folder: the last that reaches it. Coq enters only folders named like identifiers. */
export function loadPathOf(loadPaths: readonly LoadPath[], folder: string): LoadPath | undefined {
  return loadPaths.findLast(
    ({ directory }) => isInside(directory, folder) && foldersBetween(directory, folder).every(isIdentifier),
  );
}

/** The logical name that `loadPath` gives to a file under it. */
export function libraryUnder({ directory, prefix }: LoadPath, file: string): string {
  return [...nameParts(prefix), ...foldersBetween(directory, dirname(file)), stemOf(file)].join('.');
}

/** The logical name of a file, whose path is absolute; undefined if no load path reaches it. */
export function libraryOf(loadPaths: readonly LoadPath[], file: string): string | undefined {
  const loadPath = loadPathOf(loadPaths, dirname(file));
  return loadPath && libraryUnder(loadPath, file);
}

/** A library as a `Require` names it. */
export interface LibraryName {
  from?: string | undefined;
  name: string;
}

/**
 * Whether `library` is one that the name may abbreviate. `From A Require C` leaves out the middle of `A.B.C`, under
 * any load path; `Require C` leaves out its start, which only `-R` allows.
 */
export function abbreviates({ from, name }: LibraryName, library: string, flag: LoadPath['flag']): boolean {
  if (from === undefined) return flag === 'R' && `.${library}`.endsWith(`.${name}`);
  return library.startsWith(`${from}.`) && library.slice(from.length).endsWith(`.${name}`);
}

export const fullName = ({ from, name }: LibraryName): string => (from === undefined ? name : `${from}.${name}`);

/** What Coq 8 calls `Coq`, Rocq 9 splits into `Stdlib` and `Corelib`. */
export const standardRoots: readonly string[] = ['Coq', 'Stdlib', 'Corelib'];

export const isInterface = ({ path }: { path: string }): boolean => path.endsWith('.vi');
