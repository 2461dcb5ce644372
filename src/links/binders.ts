import { append } from '../source/group.js';
import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';
import { nameEnd } from '../syntax/lexer.js';
import type { Sentence } from '../syntax/outline.js';
import { wordsOf, type Word } from '../syntax/words.js';
import { clausesIn, holds, mayHavePattern, type Clause } from './clauses.js';
import { define } from './model.js';
import type { GlobbedText } from './text.js';
import type { Definition, GlobEntry } from './types.js';

/* A glob calls a name that is bound within a sentence `x:N`. It becomes a definition when something cites it. */

export const isBinderName = (name: string): boolean => name[0] !== ':' && name.includes(':');
export const binderLabel = (name: string): string => name.slice(0, name.lastIndexOf(':'));

export interface Binders {
  /** The definition at a span, made on first need. Undefined if `label` is not written there, as for `` `{C a} ``. */
  defineAt(sentence: Sentence, label: string, span: Span): Definition | undefined;
  /** What a reference such as `x:3` means. Sentences must be asked about in order. */
  bound(sentence: Sentence, reference: GlobEntry): Definition | undefined;
  /** Defines all of the remaining binders, or just those whose anchors coqdoc's addresses need. */
  defineUncited(all: boolean): void;
}

/** What is known of the sentence that is being read. */
interface Reading {
  sentence: Sentence;
  entries: Map<string, GlobEntry[]>;
  /** By their text, the names that the glob does not mention; found on first need. */
  unmentioned?: Map<string, (Word & { after: string })[]>;
  /** The binders that have no line. */
  unlisted?: Map<string, Definition | undefined>;
  clauses: Clause[];
}

export function createBinders(file: GlobbedText): Binders {
  const { source, tokens, sentences } = file.parsed;
  const byStart = new Map<number, Definition>();
  for (const definition of file.definitions) if (!definition.generated) byStart.set(definition.start, definition);
  let reading: Reading | undefined;

  function defineAt(sentence: Sentence, label: string, span: Span): Definition | undefined {
    const { start, end } = span;
    if (end - start !== label.length || !source.text.startsWith(label, start)) return undefined;
    let definition = byStart.get(start);
    if (definition) return definition;
    if (tokens.startAt(tokens.indexAt(start)) !== start || nameEnd(source.text, start) !== end || !label)
      return undefined;
    // The number is added once all are known.
    definition = define(file, sentence, { name: `${label}:`, label, kind: 'binder' }, span);
    byStart.set(start, definition);
    return definition;
  }

  function bound(sentence: Sentence, { name, start }: GlobEntry): Definition | undefined {
    if (reading?.sentence !== sentence) {
      const hasPattern = mayHavePattern(source.text.slice(sentence.start, sentence.end));
      const clauses = hasPattern ? clausesIn(wordsOf(source.text, tokens, sentence)) : [];
      reading = { sentence, entries: new Map(), clauses };
      for (const entry of file.binders.get(sentence.index) ?? []) append(reading.entries, entry.name, entry);
    }
    const binder = binderOf(reading, name, start);
    if (!binder || reading.clauses.length === 0) return binder;
    // The glob cites the variable of a pattern as the binder that it hides.
    const { label } = binder;
    const variable = reading.clauses
      .findLast((clause) => holds(clause, start) && binder.start < clause.start && clause.names.has(label))
      ?.names.get(label);
    if (!variable) return binder;
    const isNew = !byStart.has(variable.start);
    const definition = defineAt(sentence, label, variable);
    if (definition && isNew) definition.givesWay = true;
    return definition;
  }

  function binderOf(reading: Reading, name: string, start: number): Definition | undefined {
    const entries = reading.entries.get(name);
    if (entries) {
      const entry = entries[lastAtOrBefore(entries, start, (entry) => entry.start)] ?? entries[0]!;
      return defineAt(reading.sentence, binderLabel(name), entry);
    }
    const unlisted = (reading.unlisted ??= new Map());
    if (!unlisted.has(name)) unlisted.set(name, unlistedBinder(reading, binderLabel(name), start));
    return unlisted.get(name);
  }

  /** No line is written for what the sentence declares, nor for the names after `fix`, `as` and a match's `in`. */
  function unlistedBinder(reading: Reading, label: string, firstUse: number): Definition | undefined {
    const words = (reading.unmentioned ??= unmentionedNames(reading.sentence)).get(label) ?? [];
    const isInReach = ({ start }: Span): boolean =>
      start <= firstUse && reading.clauses.every((clause) => !holds(clause, start) || holds(clause, firstUse));
    const nearest = words.findLast(isInReach);
    const declared = words.find(({ start }) => byStart.has(start) && byStart.get(start)!.kind !== 'binder');
    const isIntroduced = /^(?:as|fix|cofix)$/.test(nearest?.after ?? '');
    if (reading.sentence.command.keyword === 'Equations') {
      // Each clause binds its own variables, and the glob cites them only in its patterns.
      const helpers = words.filter(({ after }) => after === 'where');
      const word = declared ?? (helpers.length === 1 ? helpers[0] : undefined);
      const isOwn = isIntroduced && !/[;|]/.test(source.text.slice(nearest!.end, firstUse));
      const span = isOwn ? nearest : word;
      return span && defineAt(reading.sentence, label, span);
    }
    const word = isIntroduced ? nearest : (declared ?? nearest);
    // `match x return P x` and `let fix f` bind a name again where it is already written.
    const outer = (): Span | undefined =>
      file.binders
        .get(reading.sentence.index)
        ?.findLast((entry) => entry.start < firstUse && binderLabel(entry.name) === label && isInReach(entry));
    const span = word ?? outer();
    return span && defineAt(reading.sentence, label, span);
  }

  function unmentionedNames(sentence: Sentence): NonNullable<Reading['unmentioned']> {
    const listed = new Set(file.binders.get(sentence.index)?.map(({ start }) => start));
    const isCited = (offset: number): boolean => {
      const citation = file.citations[lastAtOrBefore(file.citations, offset, ({ start }) => start)];
      return citation?.start === offset && citation.kind !== 'not';
    };
    const names: Reading['unmentioned'] = new Map();
    wordsOf(source.text, tokens, sentence).forEach((word, at, words) => {
      const isUnmentioned = word.kind === 'name' && !listed.has(word.start) && !isCited(word.start);
      if (isUnmentioned) append(names, word.text, { after: words[at - 1]?.text ?? '', ...word });
    });
    return names;
  }

  function defineUncited(all: boolean): void {
    for (const [index, entries] of file.binders) {
      for (const entry of entries) {
        // coqdoc's anchor for such a name is a hash, which does not show that it depends on a number.
        const isHashed = /[^\0-\x7f]/.test(entry.name);
        const definition = all || isHashed ? defineAt(sentences[index]!, binderLabel(entry.name), entry) : undefined;
        if (definition && isHashed) (definition.aliases ??= []).push(entry.name);
      }
    }
  }

  return { defineAt, bound, defineUncited };
}
