import type { Span } from '../source/source.js';
import { isUndone } from '../syntax/command.js';
import { inductives } from '../syntax/keywords.js';
import { lastPart, qualify } from '../syntax/names.js';
import { argumentsOf, enclosing, modulePath, type Sentence } from '../syntax/outline.js';
import { kindOfDeclaredName, kindOfGlobWord } from './kinds.js';
import { define } from './model.js';
import { notationLabel, notationName } from './notations.js';
import { tacticNotationLabel, tacticPattern } from './tactic-notations.js';
import type { GlobbedText } from './text.js';
import type { Definition, GlobEntry, SymbolKind } from './types.js';

/** Adds what a sentence defines, by the outline and by its glob entries, to the file's definitions. */
export function defineSentence(file: GlobbedText, sentence: Sentence, entries: readonly GlobEntry[]): Definition[] {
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
  return written.size > 0 ? made : [...made, ...defineNotation(file, sentence)];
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
