import type { Page } from './tree.js';

/** The name of a site's first page, without `.html`. */
export const homeName = 'index';

/** What opens a site: its front guide, a list of its files that tsqdoc makes up, or nothing, as in coqdoc. */
export type Home = 'guide' | 'list' | 'none';

/** Names with the same result are one file on the usual file systems of macOS and Windows. */
export const foldCase = (name: string): string => name.normalize('NFC').toUpperCase().toLowerCase();

/** What a page's files are called, without their extensions. */
export const fileStem = ({ name, movedTo }: Pick<Page, 'name' | 'movedTo'>): string => movedTo ?? name;

/**
 * The file name of each library that cannot have its logical name, because the home page or another library has that
 * in some letter case. It does not depend on the order of the libraries.
 */
export function movedLibraries(libraries: Iterable<string>, home: Home): Map<string, string> {
  // Lower case comes first.
  const names = [...new Set(libraries)].sort().reverse();
  // A library called `index` may be the home page, where the author has written no other.
  const hasHome = home === 'guide' || (home === 'list' && !names.includes(homeName));
  const given = new Set(hasHome ? [homeName] : []);
  const wanted = new Set(names.map(foldCase));
  const isFree = (stem: string): boolean => !given.has(foldCase(stem)) && !wanted.has(foldCase(stem));

  const moved = new Map<string, string>();
  for (const name of names) {
    let stem = name;
    if (given.has(foldCase(name))) {
      stem = `${name}-library`;
      for (let number = 2; !isFree(stem); number++) stem = `${name}-library-${number}`;
      moved.set(name, stem);
    }
    given.add(foldCase(stem));
  }
  return moved;
}
