// One syntax for a site, from those of its libraries.
import { anyName, namesIn } from './expression.js';
import { commonest, groupBy, mayBeSame, baseName } from './helpers.js';
import type { Notation, Syntax } from './types.js';

/** The result does not depend on the order. A notation is in force if it is in half of the libraries that have it. */
export function mergeSyntax(all: readonly Syntax[]): Syntax {
  const numerals = sortedGroups(all, (syntax) => syntax.numerals);
  const notations = copiesOfEach(all.flatMap((syntax) => syntax.notations));
  return {
    notations: notations.map((copies) => ({
      ...copies[0]!,
      inForce: 2 * copies.filter(({ inForce }) => inForce).length >= copies.length,
    })),
    shortened: distinct([...all.flatMap((syntax) => syntax.shortened), ...notations.flatMap(shortenedNames)]),
    abbreviations: distinct(all.flatMap((syntax) => syntax.abbreviations)),
    coercions: distinct(all.flatMap((syntax) => syntax.coercions)),
    delimiters: distinct(all.flatMap((syntax) => syntax.delimiters)),
    numerals: commonest(numerals.map((group) => [group[0]!.numerals, group.length])) ?? 'nat_scope',
  };
}

const sortedGroups = <T>(items: readonly T[], keyOf: (item: T) => string): T[][] =>
  [...groupBy(items, keyOf)].sort(([one], [other]) => (one < other ? -1 : 1)).map(([, group]) => group);

const distinct = <T>(items: readonly T[]): T[] =>
  sortedGroups(items, (item) => JSON.stringify(item)).map((group) => group[0]!);

/** The copies of each notation. They may spell its names in several ways; the longest, which says most, is first. */
function copiesOfEach(notations: readonly Notation[]): Notation[][] {
  const withoutBody = ({ shape, scope, levels }: Notation) => `${shape}\n${scope}\n${levels.join()}\n`;
  const spellings = sortedGroups(notations, (notation) => withoutBody(notation) + notation.body);
  const alike = groupBy(spellings, ([first]) => withoutBody(first!) + first!.body.replace(anyName, baseName));
  return [...alike.values()].flatMap((group) => {
    const meanings: Notation[][] = [];
    for (const copies of group.sort((one, other) => other[0]!.body.length - one[0]!.body.length)) {
      const names = namesIn(copies[0]!.body);
      const same = meanings.find(([first]) => namesIn(first!.body).every((name, at) => mayBeSame(name, names[at]!)));
      if (same) same.push(...copies);
      else meanings.push(copies);
    }
    return meanings;
  });
}

function shortenedNames(copies: Notation[]): string[] {
  const [longest, ...others] = [...new Set(copies.map(({ body }) => body))].map(namesIn);
  return longest!.filter((name, at) => name.includes('.') && others.some((names) => names[at] === baseName(name)));
}
