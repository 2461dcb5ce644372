import type { Span } from '../source/source.js';
import { isUndone } from '../syntax/command.js';
import { inductives } from '../syntax/keywords.js';
import { firstAfterFlags, ltac2Names } from '../syntax/ltac2.js';
import { lastPart, qualify } from '../syntax/names.js';
import { argumentsOf, enclosing, modulePath, type Sentence } from '../syntax/outline.js';
import { groupEnd, splitOuter } from '../syntax/words.js';
import { kindOfDeclaredName, kindOfGlobWord } from './kinds.js';
import { define } from './model.js';
import { notationLabel, notationName } from './notations.js';
import { tacticNotationLabel, tacticPattern } from './tactic-notations.js';
import type { GlobbedText } from './text.js';
import type { Definition, GlobEntry, SymbolKind } from './types.js';

/** Adds what a sentence defines, by the outline and by its glob entries, to the file's definitions. */
export function defineSentence(file: GlobbedText, sentence: Sentence, entries: readonly GlobEntry[]): Definition[] {
  if (sentence.command.keyword === 'Ltac2' && entries.length === 0) return defineLtac2(file, sentence);
  if (sentence.names.length === 0 && entries.length === 0) return defineNotation(file, sentence);
  const written = new Map<number, Definition>();
  for (const name of sentence.names) {
    const kind = kindOfDeclaredName(sentence, name);
    written.set(name.start, define(file, sentence, { name: anchorName(sentence, kind, name.name), kind }, name));
  }
  const made = [...written.values()];
  const names = new Set(made.map(({ name }) => name));

  for (const entry of entries) {
    const name = qualify(entry.path, entry.name);
    if (!name || names.has(name)) continue;
    names.add(name);
    const span = writtenSpan(file, entry);
    const known = entry.start < entry.end ? written.get(span?.start ?? entry.start) : undefined;
    if (known && span && isInUnseenModule(sentence, entry)) {
      known.name = name;
      continue;
    }
    // Some versions define `S.x` for an axiom that they cite as `x`, and each scheme at the name of its type.
    // coqdoc anchors these. A scheme becomes a definition once it is cited, as it does with any version.
    if (known && (span || (entry.kind === 'scheme' && inductives.has(sentence.command.keyword)))) {
      (known.aliases ??= []).push(name);
      continue;
    }
    const label = entry.kind === 'not' ? notationLabel(entry.name) : lastPart(name);
    const definition = define(file, sentence, { name, label, kind: entryKind(sentence, entry) }, span);
    if (span) written.set(span.start, definition);
    made.push(definition);
  }
  if (inductives.has(sentence.command.keyword)) made.push(...defineFieldNotations(file, sentence, written));
  return written.size > 0 ? made : [...made, ...defineNotation(file, sentence)];
}

const ltac2Spaces = {
  value: 'ltac2',
  type: 'ltac2-type',
  constructor: 'ltac2-constructor',
  field: 'ltac2-field',
  extension: null,
} as const;

/** Of two things with one name, the one that a command starts with keeps the plain anchor. */
function defineLtac2(file: GlobbedText, sentence: Sentence): Definition[] {
  const words = argumentsOf(file.parsed, sentence);
  const sorts = new Map(ltac2Names(words).map(({ word, sort }) => [word.start, sort]));
  return sentence.names.map((name) => {
    const definition = define(
      file,
      sentence,
      { name: anchorName(sentence, 'tactic', name.name), kind: 'tactic' },
      name,
    );
    definition.ltac2 = ltac2Spaces[sorts.get(name.start)!];
    if (name.start !== firstAfterFlags(words)?.start) definition.givesWay = true;
    return definition;
  });
}

/** It is in force only in the later fields of its record. */
export const isFieldNotation = ({ kind, givesWay }: Definition): boolean => kind === 'notation' && givesWay === true;

/** The glob has no line for `where "…" := …` after a field. */
function defineFieldNotations(
  file: GlobbedText,
  sentence: Sentence,
  written: ReadonlyMap<number, Definition>,
): Definition[] {
  const { source } = file.parsed;
  if (isUndone(sentence.command) || !source.text.slice(sentence.start, sentence.end).includes('where')) return [];
  const words = argumentsOf(file.parsed, sentence);
  const fields = words.flatMap(({ text }, at) =>
    text === '{' ? splitOuter(words.slice(at + 1, groupEnd(words, at) - 1), ';') : [],
  );
  return fields
    .flatMap((field) => splitOuter(field, 'where').slice(1))
    .flatMap((clause) => splitOuter(clause, 'and'))
    .filter(([pattern]) => pattern?.kind === 'string' && !written.has(pattern.start))
    .map((clause) => {
      const name = notationName('Notation', clause);
      const description = { name: anchorName(sentence, 'notation', name), label: notationLabel(name) };
      return Object.assign(define(file, sentence, { ...description, kind: 'notation' }, clause[0]), { givesWay: true });
    });
}

/** A plugin's command can open a module, as `HB.builders` does, and then only the glob knows the path. */
export function isInUnseenModule({ scope }: Sentence, { path }: GlobEntry): boolean {
  return path !== '' && !enclosing(scope).some(({ name }) => name === lastPart(path));
}

/** Sections count in the names of what ends with them. */
function anchorName({ scope }: Sentence, kind: SymbolKind, label: string): string {
  if (!scope.parent) return label;
  const withSections = kind === 'variable' || kind === 'section' || kind === 'notation';
  return [...(withSections ? enclosing(scope).map(({ name }) => name) : modulePath(scope)), label].join('.');
}

function entryKind(sentence: Sentence, entry: GlobEntry): SymbolKind {
  // These define nothing that lasts, but coqdoc gives them an anchor. A binder has one, and is in no index.
  if (isUndone(sentence.command) || sentence.command.keyword === 'Goal') return 'binder';
  const kind = kindOfGlobWord(entry.kind);
  return kind === 'variable' && sentence.scope.kind !== 'section' ? 'axiom' : kind;
}

/** Where the entry's name is written, if it is. The entry of a notation marks the quote that opens its string. */
function writtenSpan({ parsed }: GlobbedText, entry: GlobEntry): Span | undefined {
  if (entry.start === entry.end) return undefined;
  const token = parsed.tokens.at(parsed.tokens.indexAt(entry.start));
  if (entry.kind === 'not') return token.kind === 'string' ? token : undefined;
  const isName = token.start === entry.start && token.kind === 'name';
  return isName && parsed.source.text.slice(token.start, token.end) === lastPart(entry.name) ? token : undefined;
}

/** A notation that the glob leaves out: a tactic notation, or any in a file or part of one that has no glob. */
function defineNotation(file: GlobbedText, sentence: Sentence): Definition[] {
  const { keyword } = sentence.command;
  if (keyword !== 'Notation' && keyword !== 'Infix' && keyword !== 'Tactic Notation') return [];
  if (isUndone(sentence.command)) return [];
  const words = argumentsOf(file.parsed, sentence);
  if (keyword === 'Tactic Notation') {
    const pattern = tacticPattern(words);
    const first = pattern[0];
    if (!first?.keyword) return [];
    const name = anchorName(sentence, 'tactic', first.keyword);
    return [define(file, sentence, { name, label: tacticNotationLabel(pattern), kind: 'tactic' }, first)];
  }
  if (words[0]?.kind !== 'string') return [];
  const name = notationName(keyword, words);
  const description = { name: anchorName(sentence, 'notation', name), label: notationLabel(name) };
  return [define(file, sentence, { ...description, kind: 'notation' }, words[0])];
}
