import { basename, dirname, join } from 'node:path';
import { groupBy } from '../source/group.js';
import { orUndefined, readRange } from '../source/read.js';
import { prefixesOf } from '../syntax/names.js';
import { isFile, isInside } from './folders.js';
import {
  abbreviates,
  foldersBetween,
  fullName,
  isLogicalName,
  libraryUnder,
  nameParts,
  standardRoots,
  stemOf,
  withoutExtension,
  type LibraryName,
} from './names.js';
import { requiredBy } from './requirements.js';
import type { LoadPath } from './types.js';

/** A name that one of the sources requires, and the other sources that have the right file name for it. */
interface Clue {
  wanted: LibraryName;
  files: string[];
}

/**
 * Load paths for a folder that has no project file. With no sign of a logical name it has none, as when coqc runs in
 * it, and is mapped with `-R`, so that a file is found by its bare name.
 */
export function guessLoadPaths(root: string, sources: readonly string[]): LoadPath[] {
  const clues = findClues(sources);
  const plain: LoadPath = { flag: 'R', directory: root, prefix: '' };
  const found = fromGlobFiles(root, sources) ?? fromRequirements(root, sources, clues);
  if (!found) return [plain];
  const named = { ...found, flag: flagFor(found, clues) };
  return sources.every((file) => isInside(named.directory, file)) ? [named] : [plain, named];
}

function findClues(sources: readonly string[]): Clue[] {
  const byStem = groupBy(sources, stemOf);
  return sources.flatMap((source) =>
    requiredBy(source).map((wanted) => ({
      wanted,
      files: (byStem.get(nameParts(wanted.name).at(-1)!) ?? []).filter((file) => file !== source),
    })),
  );
}

/** Files of the standard library that people require by their bare names, and whose names libraries use again. */
const familiarNames = new Set(
  `Arith Ascii Basics BinInt BinNat BinNums BinPos Bool Byte Classical Combinators Compare Datatypes Decidable Decimal
  Ensembles EqNat Eqdep Equalities Equality EquivDec Equivalence Extraction Factorial Field Fin Floats FMaps FSets
  List ListSet Logic Max Mergesort Min Morphisms MSets Nat NArith OrderedType Orders Peano Permutation Program QArith
  Reals RelationClasses Relations Ring Setoid SetoidClass SetoidList Sorted Sorting Streams String Subset Sumbool
  Tactics Utf8 Vector Wf Wellfounded ZArith`.split(/\s+/),
);

/** Under `-R`, a library's own `List` would hide Coq's. So one that spells out its name gets `-R` only if it must. */
function flagFor(loadPath: LoadPath, clues: readonly Clue[]): LoadPath['flag'] {
  const own = clues.filter((clue) => explains(loadPath, clue)).map(({ wanted }) => fullName(wanted));
  const short = own.filter((name) => !name.startsWith(`${loadPath.prefix}.`));
  const needsShort = short.some((name) => !name.split('.').some((part) => familiarNames.has(part)));
  return needsShort || short.length === own.length ? 'R' : 'Q';
}

/** A `.glob` file starts with a digest and the logical name under which its source was compiled. */
function fromGlobFiles(root: string, sources: readonly string[]): LoadPath | undefined {
  const source = sources.find((file) => isFile(`${withoutExtension(file)}.glob`));
  const library = source && /^DIGEST \S+\r?\nF(\S+)\r?\n/.exec(headOf(`${withoutExtension(source)}.glob`))?.[1];
  if (!library || !isLogicalName(library)) return undefined;
  const parts = nameParts(library);
  if (parts.pop() !== stemOf(source) || parts.length === 0) return undefined;
  let directory = dirname(source);
  for (; directory !== root && parts.at(-1) === basename(directory); parts.pop()) directory = dirname(directory);
  return { flag: 'R', directory, prefix: parts.join('.') };
}

const headOf = (file: string): string => orUndefined(() => readRange(file, 0, 1024).toString()) ?? '';

/** The name by which the sources require one another, as in `From MyLib Require Import Sibling`. */
function fromRequirements(root: string, sources: readonly string[], all: readonly Clue[]): LoadPath | undefined {
  const tops = new Set(sources.flatMap((file) => foldersBetween(root, dirname(file))[0] ?? []));
  const conventional = ['theories', 'src'].filter((name) => tops.has(name));
  const directories = [...new Set([...conventional, '', ...tops])].map((name) => join(root, name));
  const isStandardLibrary = isFile(join(root, 'Init', 'Prelude.v'));
  let best: { loadPath: LoadPath; score: number } | undefined;
  const qualified = all.filter(({ wanted }) => fullName(wanted).includes('.'));
  for (const [head, clues] of groupBy(qualified, ({ wanted }) => nameParts(fullName(wanted))[0]!)) {
    if (standardRoots.includes(head) && !isStandardLibrary) continue;
    const hopeful = clues.filter(({ files }) => files.length > 0);
    const score = (loadPath: LoadPath): number => hopeful.filter((clue) => explains(loadPath, clue)).length;
    // Another library may share a file name or two with this one; it does not share most of them.
    const enough = head === basename(root) ? 1 : clues.length * 0.75;
    if (hopeful.length < enough || score({ flag: 'R', directory: root, prefix: '' }) >= enough) continue;
    for (const prefix of commonQualifiers(hopeful)) {
      for (const directory of directories) {
        const loadPath: LoadPath = { flag: 'R', directory, prefix };
        const points = score(loadPath);
        if (points >= enough && points > (best?.score ?? 0)) best = { loadPath, score: points };
      }
    }
  }
  return best?.loadPath;
}

/** `A`, then `A.B` and so on, for as long as every clue starts so. */
function commonQualifiers(clues: readonly Clue[]): string[] {
  const names = clues.map(({ wanted }) => fullName(wanted));
  return prefixesOf(names[0] ?? '').filter((prefix) => names.every((name) => name.startsWith(`${prefix}.`)));
}

function explains(loadPath: LoadPath, { wanted, files }: Clue): boolean {
  return files.some(
    (file) => isInside(loadPath.directory, file) && abbreviates(wanted, libraryUnder(loadPath, file), 'R'),
  );
}
