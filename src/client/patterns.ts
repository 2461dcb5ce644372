import { createPatternSearch, looksLikePattern, type PatternSearch } from '../patterns/search.js';
import { isWords, remoteness, type Result } from '../search/ranking.js';
import type { PatternsData, SearchData } from './data.js';
import { loadSiteData } from './load.js';

const mostMatches = 40;

/** `problem` is for the reader. */
export interface Matches {
  results: Result[];
  problem?: string;
}

/** Search by pattern. Its data is large, and is loaded only for a query that may be one. */
export class Patterns {
  #search: { run: PatternSearch; libraries: PatternsData['libraries'] } | { problem: string } | undefined;

  constructor(private readonly pages: SearchData) {}

  /** Several words may be constants, if statements have them all. */
  mayRead(query: string): boolean {
    const isStated = (word: string): boolean =>
      this.pages.some(({ names }) => names.some(([, , statement]) => statement.includes(word)));
    return looksLikePattern(query) && (!isWords(query) || query.split(/\s+/).every(isStated));
  }

  get isLoaded(): boolean {
    return this.#search !== undefined;
  }

  async load(): Promise<void> {
    const data = await loadSiteData<PatternsData>('patterns.js');
    if (!data) this.#search = { problem: 'The data for patterns could not be loaded.' };
    else if (data.libraries.length === 0)
      this.#search = { problem: 'This site was made without Coq, so it has no types to match a pattern with.' };
    else this.#search ??= { run: createPatternSearch(data.syntax, data.libraries), libraries: data.libraries };
  }

  /** To be called once it is loaded. */
  find(query: string): Matches {
    const search = this.#search!;
    if ('problem' in search) return { results: [], problem: search.problem };
    const answer = search.run(query, mostMatches);
    if ('problem' in answer) return { results: [], problem: answer.problem };
    const results = answer.matches.flatMap((match): Result | [] => {
      const { library, names } = search.libraries[match.library]!;
      const page = this.pages.find((each) => each.library === library);
      const row = page?.names.find(([name]) => name === names[match.name]);
      if (!page || !row) return [];
      const [title, kind, text, id, isPlumbing] = row;
      return {
        kind,
        title,
        place: library,
        text,
        href: `${page.href}#${id || title}`,
        isPlumbing: isPlumbing === 1,
        isDependency: page.isDependency,
      };
    });
    return { results };
  }
}

/** A pattern's matches come right after the notations that it names. Those of plain words come after all others. */
export function merged(query: string, byWords: readonly Result[], byPattern: readonly Result[]): Result[] {
  const first = byWords.filter(({ kind }) => isWords(query) || kind === 'notation');
  const all = new Map([...first, ...byPattern, ...byWords].map((result) => [`${result.kind} ${result.href}`, result]));
  return [...all.values()].sort((a, b) => remoteness(a) - remoteness(b));
}
