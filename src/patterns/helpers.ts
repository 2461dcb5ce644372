/** Why a query cannot be answered, as a sentence for the user. */
export class Problem extends Error {}

/** Whether `name` is `suffix`, perhaps with more modules in front. */
export const endsWithName = (name: string, suffix: string): boolean => name === suffix || name.endsWith(`.${suffix}`);

/** Whether the two may be ways to write one name. */
export const mayBeSame = (one: string, other: string): boolean => endsWithName(one, other) || endsWithName(other, one);

export const baseName = (name: string): string => name.slice(name.lastIndexOf('.') + 1);

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) cached(groups, keyOf(item), () => []).push(item);
  return groups;
}

export function cached<Key, T>(cache: Map<Key, T>, key: Key, compute: () => NoInfer<T>): T {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key)!;
}

/** The key with the greatest count; of several, the first. */
export const commonest = <Key>(counts: Iterable<[Key, number]>): Key | undefined =>
  [...counts].sort((one, other) => other[1] - one[1])[0]?.[0];
