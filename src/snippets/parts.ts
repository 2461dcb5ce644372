import { extname } from 'node:path';
import { realPath } from '../project/folders.js';
import { InputError } from '../source/diagnostic.js';
import { limits } from '../source/limits.js';
import { errorAt } from '../source/position.js';
import { readSource, type Source } from '../source/source.js';
import type { Example, Part, Reading } from './example.js';

/** `paper.tex` gives `paper.v.tex`. A name with no extension gets `usual`, so that the result is no Coq file. */
export function wovenName(path: string, usual = ''): string {
  const extension = extname(path);
  return `${path.slice(0, path.length - extension.length)}.v${extension || usual}`;
}

/** Reads the files that `main` takes in, each once. */
export function createFollower(main: Source): NonNullable<Reading['follow']> {
  const open = [main];
  const known = new Map<string, Part>();
  return (from, at, path, find) => {
    const real = realPath(path);
    const first = open.findIndex((source) => realPath(source.path) === real);
    if (first >= 0) {
      const cycle = [...open.slice(first), open[first]!].map((source) => source.path).join(' -> ');
      return errorAt(from, at, `These files take each other in, in a cycle: ${cycle}. Remove one of the commands.`);
    }
    if (open.length > limits.nesting)
      return errorAt(from, at, `Files take each other in deeper here than the limit of ${limits.nesting}.`);
    if (known.has(real)) return known.get(real)!;
    try {
      open.push(readSource(path));
    } catch (error) {
      if (error instanceof InputError) return errorAt(from, at, error.message);
      throw error;
    }
    const found = find(open.at(-1)!);
    const part = { source: open.pop()!, found };
    known.set(real, part);
    return part;
  };
}

/** The main file and all that it takes in, each once. */
export function partsOf(main: Part): Part[] {
  const parts = new Set([main]);
  for (const { found } of parts) for (const { part } of found.inclusions ?? []) parts.add(part);
  return [...parts];
}

/** In reading order. Those of a file that is taken in twice count at the first place. */
export function examplesOf(part: Part, seen = new Set<Part>()): Example[] {
  if (seen.has(part)) return [];
  seen.add(part);
  const { examples, inclusions = [] } = part.found;
  return [...examples, ...inclusions]
    .sort((a, b) => a.start - b.start)
    .flatMap((each) => ('part' in each ? examplesOf(each.part, seen) : each));
}
