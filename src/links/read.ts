import { lastPart } from '../syntax/names.js';
import type { ParsedFile } from '../syntax/outline.js';
import { numberBinders } from './anchors.js';
import { binderLabel } from './binders.js';
import { readCitations } from './citations.js';
import type { Declarations, Mentions } from './declarations.js';
import { modelOf } from './model.js';
import { buildNamespaces } from './namespaces.js';
import { readStatements } from './statements.js';
import { withGlob, type GlobbedText, type SymbolInput } from './text.js';
import type { Definition } from './types.js';
import { findUncited } from './uncited.js';

export interface ReadOptions {
  /** Keep the binders that nothing cites, as an index of binders needs. */
  keepBinders?: boolean;
}

/** Reads the names of one file, without looking at any other. Never fails, whatever the entries. */
export function readNames(
  input: SymbolInput,
  { keepBinders = false }: ReadOptions = {},
): { declarations: Declarations; mentions: Mentions } {
  const { path, library, parsed } = input;
  const file = withGlob(input);
  const statements = readStatements(file);
  const written = file.definitions.length;
  // By itself, the file already tells what its section variables, its notations and its plain names are.
  const alone = modelOf({ path, library, definitions: [...file.definitions], statements, citations: [], words: '' });
  buildNamespaces(alone, new Map());
  const { citations, uses } = input.entries ? readCitations(file, alone, keepBinders) : { citations: [], uses: [] };

  const later = file.definitions.slice(written);
  const variables = later.filter(({ kind }) => kind !== 'binder');
  const definitions = [...file.definitions.slice(0, written), ...variables];
  const binders = later.filter(({ kind }) => kind === 'binder');
  variables.forEach(({ sentence }, at) => (alone.statements.get(sentence)!.members ??= []).push(written + at));
  numberBinders(file.definitions);
  for (const definition of definitions) delete definition.signature;

  const places = new Map<Definition, number>();
  for (const list of [definitions, binders]) list.forEach((definition, at) => places.set(definition, at));
  const packed: number[] = [];
  const isBinder = new Set(binders);
  for (const { start, end, to } of uses) {
    if (typeof to === 'number') packed.push(start, end, 0, to);
    else packed.push(start, end, isBinder.has(to) ? 2 : 1, places.get(to)!);
  }
  const hasGlob = input.entries !== undefined;
  return {
    declarations: { path, library, definitions, statements, citations, words: hasGlob ? wordsIn(parsed) : '' },
    mentions: {
      binders,
      uses: hasGlob ? packed : undefined,
      bound: boundNearComments(file),
      uncited: hasGlob ? findUncited(file) : [],
    },
  };
}

function wordsIn({ source: { text }, tokens }: ParsedFile): string {
  const names = new Set<string>();
  for (let at = 0; at < tokens.length; at++) {
    if (tokens.kindAt(at) === 'name') names.add(text.slice(tokens.startAt(at), tokens.endAt(at)));
  }
  return [...new Set([...names].map(lastPart))].join(' ');
}

function boundNearComments({ parsed: { source, sentences }, binders }: GlobbedText): Mentions['bound'] {
  const bound: Mentions['bound'] = {};
  for (const [index, entries] of binders) {
    if (!source.text.slice(sentences[index - 1]?.end ?? 0, sentences[index]!.end).includes('(*')) continue;
    bound[index] = [...new Set(entries.map(({ name }) => binderLabel(name)))];
  }
  return bound;
}
