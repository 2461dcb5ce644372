// Turns the items of a query into a test of a library's names.
import type { Expander } from './expand.js';
import { isName } from './expression.js';
import type { Graph } from './graph.js';
import { baseName, Problem } from './helpers.js';
import type { Language } from './language.js';
import { Matcher, type Matching } from './match.js';
import { Kind } from './packed.js';
import type { Phrase } from './parser.js';
import type { Item, Place } from './query.js';
import { keyOf, piecesOf, symbolsOf } from './shape.js';
import { either } from './template.js';
import { unknownSymbol } from './tokens.js';
import type { Pattern } from './types.js';

/** Keeps those of the candidates that pass. They are indices of the library's names. */
export type Filter = (graph: Graph, candidates: number[]) => number[];

export interface Setting extends Matching {
  graphs: readonly Graph[];
  language: Language;
  expander: Expander;
  anyMeaning: boolean;
  /** Whether a word that is a constant may also be a part of the name. */
  wordsInNames: boolean;
}

export function filterOf(items: readonly Item[], setting: Setting): Filter {
  const filters = items.map((item) => itemFilter(item, setting));
  return (graph, all) => filters.reduce((left, filter) => (left.length > 0 ? filter(graph, left) : left), all);
}

const anyOf =
  (filters: Filter[]): Filter =>
  (graph, candidates) => [...new Set(filters.flatMap((filter) => filter(graph, candidates)))];

function itemFilter(item: Item, setting: Setting): Filter {
  switch (item.kind) {
    case 'any':
      return anyOf(item.groups.map((group) => filterOf(group, setting)));
    case 'not': {
      const filter = itemFilter(item.item, setting);
      return (graph, candidates) => {
        const excluded = new Set(filter(graph, candidates));
        return candidates.filter((index) => !excluded.has(index));
      };
    }
    case 'inside':
      return anyOf(item.modules.map((module) => moduleFilter(module, setting)));
    case 'string':
      if (isNamePart(item.text) && item.key === undefined) return nameFilter(item.text);
      return patternFilter(notationsWith(item.text, item.key, setting), item.place, setting);
    case 'term': {
      const { phrase, place } = item;
      const word = phrase.kind === 'name' && place === 'anywhere' ? phrase.text : undefined;
      const byName = word === undefined ? undefined : nameFilter(word);
      if (byName && !setting.expander.knows(word!) && passesAny(byName, setting)) return byName;
      const byType = patternFilter([phrase], place, setting);
      return byName && setting.wordsInNames ? anyOf([byName, byType]) : byType;
    }
  }
}

export const allNames = (graph: Graph): number[] => graph.names.map((_, index) => index);
const passesAny = (filter: Filter, { graphs }: Setting) =>
  graphs.some((graph) => filter(graph, allNames(graph)).length > 0);
const isNamePart = (text: string): boolean => isName(`x${text}`) || (/\w\.$/.test(text) && isName(`x${text}x`));

/** As in Coq, the modules of a name do not count, unless the part has a dot. */
function nameFilter(part: string): Filter {
  const isQualified = part.includes('.');
  return ({ library, names }, candidates) =>
    candidates.filter((index) => (isQualified ? `${library}.${names[index]}` : baseName(names[index]!)).includes(part));
}

function moduleFilter(module: string, setting: Setting): Filter {
  const filter: Filter = ({ library, names }, candidates) =>
    candidates.filter((index) => `.${library}.${names[index]}`.includes(`.${module}.`));
  if (!passesAny(filter, setting)) throw new Problem(`No module named “${module}” declares anything.`);
  return filter;
}

/** The notations that a string such as `"++"` or `"_ + _"` names, with holes for their operands. */
function notationsWith(text: string, scopeKey: string | undefined, { language }: Setting): Phrase[] {
  const rules = [...language.meanings.values()].map((meanings) => meanings[0]!);
  const wanted = [text, keyOf(piecesOf(text)), `_ ${text} _`];
  const exact = rules.filter(({ key }) => wanted.includes(key));
  const found = exact.length > 0 ? exact : rules.filter(({ pieces }) => symbolsOf(pieces).includes(text));
  if (found.length === 0) throw unknownSymbol(text);
  return found.map(({ key, pieces }) => {
    const operands = pieces.filter(({ kind }) => kind !== 'symbol').map((): Phrase[] => [{ kind: 'hole' }]);
    const body: Phrase = { kind: 'notation', key, operands };
    return scopeKey === undefined ? body : { kind: 'scoped', key: scopeKey, body };
  });
}

function patternFilter(phrases: Phrase[], place: Place, setting: Setting): Filter {
  const context = { anyMeaning: setting.anyMeaning, scopes: [], bound: new Map<string, Pattern>() };
  const pattern = either(phrases.map((phrase) => setting.expander.expand(phrase, context)));
  return (graph, candidates) => {
    const matcher = new Matcher(graph, setting);
    if (!matcher.isPossible(pattern)) return [];
    const found = place.startsWith('head') ? undefined : matcher.containing(pattern);
    const passes = (node: number) =>
      found ? found[node] === 1 : matcher.matchesHead(pattern, splitStatement(graph, node).conclusion);
    return candidates.filter((index) => {
      const root = graph.types.roots[index]!;
      if (place === 'anywhere') return passes(root);
      const { hypotheses, conclusion } = splitStatement(graph, root);
      return (!place.endsWith('hyp') && passes(conclusion)) || (!place.endsWith('concl') && hypotheses.some(passes));
    });
  };
}

function splitStatement({ kinds, lefts, rights }: Graph, root: number): { hypotheses: number[]; conclusion: number } {
  const hypotheses: number[] = [];
  let conclusion = root;
  for (; kinds[conclusion] === Kind.forall; conclusion = rights[conclusion]!) hypotheses.push(lefts[conclusion]!);
  return { hypotheses, conclusion };
}
