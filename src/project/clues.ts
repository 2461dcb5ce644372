// What the `Require`s of a folder's sources tell of how those are meant to be mapped.
import { groupBy } from '../source/group.js';
import { isInside } from './folders.js';
import { abbreviates, fullName, libraryUnder, nameParts, stemOf, type LibraryName } from './names.js';
import { requiredBy } from './requirements.js';
import type { LoadPath } from './types.js';

/** A name that sources require. */
export interface Clue {
  wanted: LibraryName;
  requirers: string[];
  /** The sources that have the right file name for it. None requires itself. */
  files: string[];
}

export function findClues(sources: readonly string[]): Clue[] {
  const byStem = groupBy(sources, stemOf);
  const all = sources.flatMap((source) => requiredBy(source).map((wanted) => ({ source, wanted })));
  return [...groupBy(all, ({ wanted }) => `${wanted.from} ${wanted.name}`).values()].map((group) => {
    const { from, name } = group[0]!.wanted;
    const requirers = group.map(({ source }) => source);
    const files = (byStem.get(nameParts(name).at(-1)!) ?? []).filter((file) => !requirers.includes(file));
    return { wanted: { from, name }, requirers, files };
  });
}

/** How many `Require`s they stand for. */
export const weightOf = (clues: readonly Clue[]): number =>
  clues.reduce((sum, { requirers }) => sum + requirers.length, 0);

/** The first part of the name. */
export const headOf = ({ wanted }: Clue): string => nameParts(fullName(wanted))[0]!;

/** Whether the name finds a source under this load path, taken as `-R`. */
export function explains(loadPath: LoadPath, { wanted, files }: Clue): boolean {
  return files.some(
    (file) => isInside(loadPath.directory, file) && abbreviates(wanted, libraryUnder(loadPath, file), 'R'),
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

/** Its folders, with which a name such as `Lists.List` may start. */
export const standardFolders: ReadonlySet<string> = new Set(
  `Arith Array Bool Classes Compat Floats FSets Init Lists Logic MSets NArith Numbers PArith Program QArith Reals Relations
  Setoids Sets Sorting Strings Structures Unicode Vectors Wellfounded ZArith extraction funind micromega nsatz omega
  setoid_ring ssr ssrmatching`.split(/\s+/),
);

/** Whether the name may well mean a file of the standard library. */
export const isFamiliar = ({ wanted }: Clue): boolean =>
  nameParts(fullName(wanted)).some((part) => familiarNames.has(part));
