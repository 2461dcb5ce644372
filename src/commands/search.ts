import type { CheckOptions } from '../checking/check.js';
import type { SearchData } from '../client/data.js';
import type { SymbolKind } from '../links/types.js';
import { createPatternSearch, looksLikePattern } from '../patterns/search.js';
import { mergeSyntax } from '../patterns/syntax.js';
import { readInterfaces, type LibraryInterface } from '../pipeline/interfaces.js';
import { findProjectRoot } from '../project/load.js';
import type { InventoryName } from '../render/inventory.js';
import { createMatcher, isWords } from '../search/ranking.js';
import { InputError, UsageError, type Diagnostic } from '../source/diagnostic.js';
import { interfacesOfProject } from './inventory.js';
import { librariesNamed, projectIfAny, readInstalled, withInstalled } from './libraries.js';
import { refuseInvalidOptions } from './valid-options.js';

export interface SearchOptions extends CheckOptions {
  /** Searches these installed libraries, or folders of them, in place of a project. */
  in?: readonly string[];
  /** False runs no checker, so that there are no types, and no search by pattern. Default: true. */
  check?: boolean;
}

export interface SearchResult {
  /** In full, with the library. */
  name: string;
  /** Coq's, with sections closed. What has none, such as a tactic, has its statement here. */
  type: string;
  kind: SymbolKind;
  library: string;
  documentation: string;
}

/** All that a project's interface, or that of installed libraries, has for a name, some words or a pattern; the best first. */
export async function search(
  query: string,
  options: SearchOptions = {},
): Promise<{ results: SearchResult[]; diagnostics: Diagnostic[] }> {
  refuseInvalidOptions(options);
  if (query.trim() === '') throw new UsageError('Give a name, some words or a pattern to search for.');
  const { interfaces, diagnostics } = await (options.in?.length ? ofInstalled : ofProject)(options);
  const results = find(query.trim(), interfaces).map(
    ([{ library }, { name, type, statement = '', kind, summary = '' }]) => ({
      name: `${library.name}.${name}`,
      type: type ?? statement,
      kind,
      library: library.name,
      documentation: summary,
    }),
  );
  return { results, diagnostics };
}

const ofProject = (options: SearchOptions) =>
  interfacesOfProject({ ...options, path: options.path ?? findProjectRoot('.') });

async function ofInstalled(options: SearchOptions) {
  return withInstalled(options, await projectIfAny(options), async (installed) => {
    const { files, linked, diagnostics } = await readInstalled(
      installed,
      librariesNamed(installed, options.in!),
      options,
    );
    return { interfaces: await readInterfaces(files, linked), diagnostics };
  });
}

type Hit = [LibraryInterface, InventoryName];

/** Plain words are constants if they can be, and else words. */
function find(query: string, interfaces: readonly LibraryInterface[]): Hit[] {
  const found = looksLikePattern(query) ? byPattern(query, interfaces) : [];
  if (Array.isArray(found) && found.length > 0) return found;
  const others = byWords(query, interfaces);
  if (isWords(query)) return others;
  const notations = others.filter(([, { kind }]) => kind === 'notation');
  if (Array.isArray(found) || notations.length > 0) return notations;
  throw new InputError(found.problem);
}

function byPattern(query: string, interfaces: readonly LibraryInterface[]): Hit[] | { problem: string } {
  const typed = interfaces.filter(({ patterns }) => patterns);
  if (typed.length === 0)
    return { problem: 'A pattern is matched against the types that Coq gives, and no Coq has run.' };
  const libraries = typed.map(({ library, patterns }) => ({ library: library.name, ...patterns! }));
  const answer = createPatternSearch(mergeSyntax(libraries.flatMap(({ syntax }) => syntax ?? [])), libraries)(query);
  if ('problem' in answer) return answer;
  const named = typed.map(
    ({ library }) => new Map(library.names.flatMap((each) => (each.type ? [[each.name, each]] : []))),
  );
  return answer.matches
    .map(({ library, name }): Hit => [typed[library]!, named[library]!.get(libraries[library]!.names[name]!)!])
    .sort(([, a], [, b]) => Number(a.plumbing ?? false) - Number(b.plumbing ?? false));
}

function byWords(query: string, interfaces: readonly LibraryInterface[]): Hit[] {
  const data: SearchData = interfaces.map(({ library: { name: library, names } }, number) => ({
    href: String(number),
    title: library,
    library,
    names: names.map((each, at) => {
      const text = `${each.type ?? each.statement} ${each.summary ?? ''}`;
      return [each.name, each.kind, text, String(at), each.plumbing ? 1 : undefined];
    }),
    passages: [],
  }));
  const { byName, byStatement } = createMatcher(data)(query, {
    names: Infinity,
    statements: Infinity,
    passages: 0,
    misspelt: 0,
  });
  return [...new Set([...byName, ...byStatement])]
    .sort((a, b) => Number(a.isPlumbing) - Number(b.isPlumbing))
    .flatMap(({ href }): Hit[] => {
      const [library, name] = href.split('#').map(Number);
      return name === undefined ? [] : [[interfaces[library!]!, interfaces[library!]!.library.names[name]!]];
    });
}
