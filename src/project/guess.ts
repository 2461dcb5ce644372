// Load paths for sources that nothing describes.
import { basename, dirname, join } from 'node:path';
import { groupBy } from '../source/group.js';
import { prefixesOf } from '../syntax/names.js';
import { explains, findClues, headOf, isFamiliar, standardFolders, weightOf, type Clue } from './clues.js';
import { isFile, isInside } from './folders.js';
import { foldersBetween, fullName, nameParts, standardRoots } from './names.js';
import { recordedLoadPaths } from './recorded.js';
import type { LoadPath } from './types.js';

/**
 * Load paths for those of `sources` that the `known` ones miss; they go before those. With no sign of a logical name a
 * source has none, as when coqc runs in the root, and is mapped with `-R`, so that it is found by its bare name.
 */
export function guessLoadPaths(root: string, all: readonly string[], known: readonly LoadPath[] = []): LoadPath[] {
  const sources = all.filter((source) => !isCovered(known, source));
  const plain: LoadPath = { flag: 'R', directory: root, prefix: '' };
  if (sources.length === 0) return all.length === 0 ? [plain] : [];
  const clues = findClues(all);
  const recorded = recordedLoadPaths(root, sources, (loadPath) => flagFor(loadPath, clues)).filter(
    ({ directory, prefix }) => directory !== root || prefix,
  );
  const required = sources.every((source) => isCovered(recorded, source))
    ? []
    : fromRequirements(root, clues, [...recorded, ...known]);
  const named = [...required.map((loadPath) => ({ ...loadPath, flag: flagFor(loadPath, clues) })), ...recorded];
  return sources.every((source) => isCovered(named, source)) ? named : [plain, ...named];
}

const isCovered = (loadPaths: readonly LoadPath[], path: string): boolean =>
  loadPaths.some(({ directory }) => isInside(directory, path));

/** Under `-R`, a library's own `List` would hide Coq's. So one that spells out its name gets `-R` only if it must. */
function flagFor(loadPath: LoadPath, clues: readonly Clue[]): LoadPath['flag'] {
  const isWithin = (path: string): boolean => isInside(loadPath.directory, path);
  const [head] = nameParts(loadPath.prefix);
  const own = clues.filter((clue) => explains(loadPath, clue));
  const short = own.filter((clue) => headOf(clue) !== head || !fullName(clue.wanted).startsWith(`${loadPath.prefix}.`));
  // Someone outside may mean a namesake that is outside too.
  const needed = short.filter(
    (clue) => !isFamiliar(clue) && (clue.requirers.some(isWithin) || clue.files.every(isWithin)),
  );
  return needed.length > 0 || short.length === own.length ? 'R' : 'Q';
}

/** A name by which sources require others, and the folders for which it works best, outer ones first. */
interface Candidate {
  prefix: string;
  directories: string[];
  score: number;
  clues: Clue[];
}

/**
 * The names by which the sources require one another, as in `From MyLib Require Import Sibling`. One of them may be
 * the whole project's. Any other is that of a library in a folder of its own.
 */
function fromRequirements(root: string, all: readonly Clue[], known: readonly LoadPath[]): LoadPath[] {
  const isStandardLibrary = isFile(join(root, 'Init', 'Prelude.v'));
  const qualified = all.filter(({ wanted }) => fullName(wanted).includes('.'));
  const candidates = [...groupBy(qualified, headOf)]
    .filter(([head]) => isStandardLibrary || !standardRoots.includes(head))
    .filter(([head]) => !standardFolders.has(head) || isNamedAfter(root, head))
    .flatMap(([head, clues]) => candidateFor(root, head, clues, known) ?? [])
    .sort((a, b) => b.score - a.score);

  const found: LoadPath[] = [];
  let hasMain = false;
  for (const candidate of candidates) {
    const { prefix, clues, score } = candidate;
    if (found.some((loadPath) => scoreOf(loadPath, clues) >= score)) continue;
    const own: string | undefined =
      folderOfLibrary(root, candidate) ?? (hasMain ? undefined : folderApart(root, candidate, all));
    const directory = own ?? (hasMain ? undefined : mainFolder(root, candidate));
    if (directory === undefined || found.some((loadPath) => loadPath.directory === directory)) continue;
    hasMain ||= own === undefined;
    found.push({ flag: 'R', directory, prefix });
  }
  return found.sort((a, b) => a.directory.length - b.directory.length);
}

const scoreOf = (loadPath: LoadPath, clues: readonly Clue[]): number =>
  weightOf(clues.filter((clue) => explains(loadPath, clue)));

function candidateFor(
  root: string,
  head: string,
  all: readonly Clue[],
  known: readonly LoadPath[],
): Candidate | undefined {
  const clues = all.filter(({ files }) => files.length > 0);
  const isRootName = isNamedAfter(root, head);
  // Another library may share a file name or two with this one; it does not share most of them.
  const enough = head === basename(root) ? 1 : weightOf(all) * 0.75;
  if (weightOf(clues) < enough || known.some((loadPath) => scoreOf(loadPath, clues) >= enough)) return undefined;

  const byDirectory = groupBy(
    clues.flatMap((clue) =>
      [...new Set(clue.files.flatMap((file) => foldersAround(root, file)))].map((directory) => ({ directory, clue })),
    ),
    ({ directory }) => directory,
  );
  const places = [...byDirectory]
    .map(([directory, group]) => ({ directory, within: group.map(({ clue }) => clue) }))
    .filter(({ directory, within }) => weightOf(within) >= enough && !isCovered(known, directory))
    .sort((a, b) => a.directory.length - b.directory.length);
  let best: Candidate | undefined;
  for (const prefix of commonQualifiers(clues)) {
    for (const { directory, within } of places) {
      const score = scoreOf({ flag: 'R', directory, prefix }, within);
      if (score >= enough && score > (best?.score ?? 0)) best = { prefix, directories: [directory], score, clues };
      else if (best?.prefix === prefix && score === best.score) best.directories.push(directory);
    }
  }
  // The head may be no more than a subfolder's name, which works with no logical name at all.
  const isNeeded = isRootName && !best?.directories.includes(join(root, head));
  return best && (isNeeded || scoreOf({ flag: 'R', directory: root, prefix: '' }, clues) < best.score)
    ? best
    : undefined;
}

/** From the root down to the file's own folder. */
function foldersAround(root: string, file: string): string[] {
  const folder = dirname(file);
  return folder === root || folder === file ? [root] : [...foldersAround(root, folder), folder];
}

/** `A`, then `A.B` and so on, for as long as every clue starts so. */
function commonQualifiers(clues: readonly Clue[]): string[] {
  const names = clues.map(({ wanted }) => fullName(wanted));
  return prefixesOf(names[0] ?? '').filter((prefix) => names.every((name) => name.startsWith(`${prefix}.`)));
}

const sourceFolders = ['theories', 'src'];

/** `coq-ext-lib-0.12` is named after `ExtLib`. */
function isNamedAfter(folder: string, name: string): boolean {
  const bare = (text: string): string => text.toLowerCase().replace(/^(?:coq|rocq)[-_]|[-_.]v?\d[\d.]*$|[-_.]/g, '');
  return bare(basename(folder)) === bare(name);
}

const vendorFolder =
  /^_?(?:vendor(?:ed|s)?|(?:third|3rd)[-_]?party|ext(?:ern(?:als?)?)?|deps|dependencies|bundled|submodules)$/i;

/** The library's own folder, where a name shows which that is: one like the library's, or like `vendor`. */
function folderOfLibrary(root: string, { prefix, directories }: Candidate): string | undefined {
  const inner = directories.filter((directory) => directory !== root);
  const named = inner.findLast((directory) => {
    const home = sourceFolders.includes(basename(directory)) ? dirname(directory) : directory;
    return home !== root && nameParts(prefix).some((part) => isNamedAfter(home, part));
  });
  return (
    named ?? inner.findLast((directory) => foldersBetween(root, directory).some((name) => vendorFolder.test(name)))
  );
}

/** The library's own folder, where the sources outside it require one another without its name. */
function folderApart(
  root: string,
  { prefix, directories, clues }: Candidate,
  all: readonly Clue[],
): string | undefined {
  const folder = directories.at(-1)!;
  const isOutside = (path: string): boolean => !isInside(folder, path);
  const isApart = all.some(
    (clue) =>
      headOf(clue) !== headOf(clues[0]!) &&
      !standardRoots.includes(headOf(clue)) &&
      !isFamiliar(clue) &&
      clue.requirers.some(isOutside) &&
      clue.files.some(isOutside),
  );
  const isConventional = directories.some((directory) => sourceFolders.some((name) => directory === join(root, name)));
  return isApart && !isNamedAfter(root, prefix) && !isConventional ? folder : undefined;
}

function mainFolder(root: string, { directories }: Candidate): string {
  return (
    sourceFolders.map((name) => join(root, name)).find((folder) => directories.includes(folder)) ?? directories[0]!
  );
}
