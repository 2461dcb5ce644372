import { distance } from 'fastest-levenshtein';

/** The candidates that `word` is plausibly a misspelling of, nearest first. */
function nearest(word: string, candidates: Iterable<string>): string[] {
  const tolerance = Math.max(2, Math.floor(word.length / 3));
  return [...new Set(candidates)]
    .map((candidate) => ({ candidate, cost: distance(word.toLowerCase(), candidate.toLowerCase()) }))
    .filter(({ cost }) => cost <= tolerance)
    .sort((a, b) => a.cost - b.cost)
    .map(({ candidate }) => candidate);
}

/** A sentence to append to an error about an unknown word; empty if nothing is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  return suggest(nearest(word, candidates));
}

/** The same sentence for the first few of these names. */
export function suggest(names: readonly string[]): string {
  const quoted = names.slice(0, 3).map((name) => `"${name}"`);
  return quoted.length > 0 ? ` Did you mean ${quoted.join(' or ')}?` : '';
}

/**
 * The full names whose end `name` most likely misspells. It is stricter than `didYouMean`: among thousands of names,
 * some are always two edits away from a short one.
 */
export function likeliestNames(name: string, fullNames: readonly string[]): string[] {
  const parts = name.split('.').length;
  const typed = name.toLowerCase();
  const costs = fullNames.map((full) => slips(typed, full.split('.').slice(-parts).join('.').toLowerCase()));
  const least = costs.reduce((a, b) => Math.min(a, b), Math.floor(name.length / 4));
  return [...new Set(fullNames.filter((_, at) => costs[at] === least))];
}

/** The number of edits, where two letters that have changed places count as one. */
function slips(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && [...a].sort().join('') === [...b].sort().join('') ? 1 : edits;
}
