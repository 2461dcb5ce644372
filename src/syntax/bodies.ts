import type { Span } from '../source/source.js';
import { definitions, tacticDefinitions } from './keywords.js';
import { argumentsOf, type ParsedFile, type Sentence } from './outline.js';
import { outerIndexOf, type Word } from './words.js';

/** One of the things that a sentence declares, cut as `name binders : type := body`. Absent parts are empty. */
export interface Clause {
  name: Word;
  binders: Word[];
  type: Word[];
  body: Word[];
}

/** A clause for each of the sentence's main names: more than one in a mutual declaration. */
export function clausesOf(file: ParsedFile, sentence: Sentence): Clause[] {
  const words = argumentsOf(file, sentence);
  const starts = new Set(sentence.names.filter(({ role }) => role === 'main').map(({ start }) => start));
  const cuts = [...words.keys()].filter((at) => starts.has(words[at]!.start));
  return cuts.map((cut, index) => {
    const next = cuts[index + 1];
    const rest = words.slice(cut + 1, next === undefined ? undefined : next - 1);
    const assign = outerIndexOf(rest, ':=');
    const head = assign < 0 ? rest : rest.slice(0, assign);
    const colon = outerIndexOf(head, ':');
    return {
      name: words[cut]!,
      binders: colon < 0 ? head : head.slice(0, colon),
      type: colon < 0 ? [] : head.slice(colon + 1),
      body: assign < 0 ? [] : rest.slice(assign + 1),
    };
  });
}

export const mayHaveBody = ({ command: { keyword } }: Sentence): boolean =>
  definitions.has(keyword) || tacticDefinitions.has(keyword) || /^(?:Coercion|Canonical|Tactic Notation)/.test(keyword);

/** What must go for a definition to show only its name and type: each body, with its `:=` and the space before. */
export function bodySpans(file: ParsedFile, sentence: Sentence): Span[] {
  if (!mayHaveBody(sentence)) return [];
  const clauses = clausesOf(file, sentence).filter(({ body }) => body.length > 0);
  if (clauses.length === 0) {
    // It has no name, as an instance may not.
    const words = argumentsOf(file, sentence);
    const assign = outerIndexOf(words, ':=');
    return assign > 0 ? [{ start: words[assign - 1]!.end, end: words.at(-1)!.end }] : [];
  }
  return clauses.map(({ name, binders, type, body }) => ({
    start: (type.at(-1) ?? binders.at(-1) ?? name).end,
    end: body.at(-1)!.end,
  }));
}

/** From the first word to the last. */
export function spanOfWords(words: readonly Span[]): Span {
  return { start: words[0]!.start, end: words.at(-1)!.end };
}
