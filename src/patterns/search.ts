// Search by pattern, as with Coq's `Search`, over types that Coq printed earlier.
import { Expander } from './expand.js';
import { allNames, filterOf, type Filter } from './filters.js';
import { Globals } from './globals.js';
import { graphOf, type Graph } from './graph.js';
import { cached, Problem } from './helpers.js';
import { languageOf } from './language.js';
import { readQuery, type Item } from './query.js';
import type { SearchedLibrary, Syntax } from './types.js';

export { looksLikePattern } from './looks.js';
export type { SearchedLibrary };

/** The index of a library, and that of one of its names. */
export interface Match {
  library: number;
  name: number;
}

/** Gives the smallest statements first, and at most `limit` of them. */
export type PatternSearch = (query: string, limit?: number) => { matches: Match[] } | { problem: string };

const strict = { wordsInNames: false, anyMeaning: false, anyPosition: false };

/** Coq knows each function's implicit arguments and their scopes. Here, each guess is tried until one finds something. */
const guesses = [
  strict,
  { ...strict, wordsInNames: true },
  { ...strict, anyMeaning: true },
  { ...strict, anyPosition: true },
  { wordsInNames: true, anyMeaning: true, anyPosition: true },
];

const stepsPerQuery = 30_000_000;

export function createPatternSearch(syntax: Syntax, libraries: readonly SearchedLibrary[]): PatternSearch {
  const graphs = libraries.map(graphOf);
  const globals = new Globals(graphs, syntax);
  const language = languageOf(syntax);
  const expander = new Expander(language, (name) => globals.has(name));
  const coercionNodes = new Map<Graph, Set<number>>();
  for (const name of syntax.coercions) {
    for (const [graph, nodes] of globals.occurrences(name)) {
      for (const node of nodes) cached(coercionNodes, graph, () => new Set()).add(node);
    }
  }
  const coercions = (graph: Graph) => cached(coercionNodes, graph, () => new Set());

  function find(items: Item[], budget: { steps: number }): Match[] {
    const hasWords = items.some((item) => item.kind === 'term' && item.phrase.kind === 'name');
    for (const guess of guesses) {
      if (guess === guesses[1] && !hasWords) continue;
      const filter = filterOf(items, { graphs, globals, language, expander, coercions, budget, ...guess });
      const matches = bestFirst(graphs, filter);
      if (matches.length > 0) return matches;
    }
    return [];
  }

  return (query, limit) => {
    const budget = { steps: stepsPerQuery };
    const readings = orProblem(() => readQuery(query, language, (word) => expander.knows(word)));
    if (readings instanceof Problem) return { problem: readings.message };
    const problems: Problem[] = [];
    for (const items of readings) {
      const matches = orProblem(() => find(items, budget));
      if (matches instanceof Problem) problems.push(matches);
      else if (matches.length > 0) return { matches: matches.slice(0, limit) };
    }
    return problems.length === readings.length || budget.steps < 0
      ? { problem: problems[0]!.message }
      : { matches: [] };
  };
}

function orProblem<T>(attempt: () => T): T | Problem {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Problem) return error;
    // Notations that repeat their operands can make a short pattern deeper than the stack.
    if (error instanceof RangeError) return new Problem('The pattern is too large.');
    throw error;
  }
}

function bestFirst(graphs: readonly Graph[], filter: Filter): Match[] {
  const sizeOf = ({ library, name }: Match) => graphs[library]!.sizes[graphs[library]!.types.roots[name]!]!;
  return graphs
    .flatMap((graph, library) => filter(graph, allNames(graph)).map((name) => ({ library, name })))
    .sort((one, other) => sizeOf(one) - sizeOf(other) || one.library - other.library || one.name - other.name);
}
