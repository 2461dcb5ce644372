import { argumentsOf, enclosing, type Scope, type Sentence } from '../syntax/outline.js';
import { groupEnd, splitOuter, type Word } from '../syntax/words.js';
import { anchorName } from './definitions.js';
import { append, define, lastPart, namespaceOf, qualify, type FileModel } from './model.js';
import type { Place } from './scoping.js';
import type { Definition, GlobEntry } from './types.js';

/* Names that last for a sentence or a section. A glob calls a binder `x:N`, and a section variable `S.x`. */

export const isBinderName = (name: string): boolean => name[0] !== ':' && name.includes(':');
export const binderLabel = (name: string): string => name.slice(0, name.lastIndexOf(':'));

export interface Binders {
  /** The definition of a binder, made on first need. Undefined if its name is not written, as for `` `{C a} ``. */
  define(sentence: Sentence, entry: GlobEntry): Definition | undefined;
  /** What a reference such as `x:3` means. */
  bound(sentence: Sentence, reference: GlobEntry): Definition | undefined;
  /** The variable of an open section. */
  variable(place: Place, name: string): Definition | undefined;
}

export function createBinders(file: FileModel): Binders {
  const { parsed } = file;
  const byStart = new Map<number, Definition>();
  const bySentence = new Map<number, Definition[]>();
  for (const definition of file.definitions) {
    if (!definition.generated) byStart.set(definition.start, definition);
    append(bySentence, definition.sentence, definition);
  }
  const contexts = new Map<Scope, Sentence[]>();
  for (const sentence of parsed.sentences) {
    if (sentence.command.keyword === 'Context') append(contexts, sentence.scope, sentence);
  }
  let current: { sentence: Sentence; entries: Map<string, GlobEntry[]>; declared: Map<string, Definition> } | undefined;

  function defineAt(sentence: Sentence, label: string, span: { start: number; end: number }): Definition | undefined {
    const isWritten = span.end - span.start === label.length && parsed.source.text.startsWith(label, span.start);
    if (!isWritten || !label) return undefined;
    let definition = byStart.get(span.start);
    if (!definition)
      byStart.set(
        span.start,
        (definition = define(file, sentence, { name: `${label}:`, label, kind: 'binder' }, span)),
      );
    return definition;
  }

  function bound(sentence: Sentence, { name, start }: GlobEntry): Definition | undefined {
    if (current?.sentence !== sentence) {
      const declared = new Map(bySentence.get(sentence.index)?.map((definition) => [definition.label, definition]));
      current = { sentence, entries: new Map(), declared };
      for (const entry of file.binders.get(sentence.index) ?? []) append(current.entries, entry.name, entry);
    }
    const label = binderLabel(name);
    const entries = current.entries.get(name);
    // What the sentence itself declares, such as a fixpoint or a field, is cited as a binder that has no line.
    if (!entries) return current.declared.get(label);
    return defineAt(sentence, label, entries.findLast((entry) => entry.start <= start) ?? entries[0]!);
  }

  /** A variable that `Context` adds by generalising: it is not declared by name, and may not be written at all. */
  function generalised(sentences: readonly Sentence[], label: string): Definition | undefined {
    const numbered = sentences.flatMap((sentence) =>
      (file.binders.get(sentence.index) ?? [])
        .filter((entry) => binderLabel(entry.name) === label && isGeneralised(sentence, entry.start))
        .map((entry) => ({ sentence, definition: defineAt(sentence, label, entry) })),
    );
    const { sentence, definition } = numbered[0] ?? byText(sentences, label) ?? {};
    if (!sentence) return undefined;
    const name = anchorName(sentence, 'variable', label);
    if (!definition) return define(file, sentence, { name, kind: 'variable' });
    return Object.assign(definition, { name, kind: 'variable' });
  }

  const isGeneralised = (sentence: Sentence, offset: number): boolean =>
    generalisingBinders(argumentsOf(parsed, sentence)).some(
      (words) => words[0]!.start <= offset && offset < words.at(-1)!.end,
    );

  /** Rocq 9 writes no binder lines for a `Context`. It calls a nameless class `H`, `H0`, …, or `Class0` after `!`. */
  function byText(sentences: readonly Sentence[], label: string) {
    const binders = sentences.flatMap((sentence) =>
      generalisingBinders(argumentsOf(parsed, sentence)).map((words) => ({ sentence, words })),
    );
    for (const { sentence, words } of binders) {
      const word = words.find(({ text }) => text === label);
      if (word) return { sentence, definition: defineAt(sentence, label, word) };
    }
    const stem = label.replace(/\d+$/, '');
    const named = binders.filter(({ words }) => words.some(({ text }) => text === stem));
    const candidates = new Set((named.length > 0 ? named : binders).map(({ sentence }) => sentence));
    return candidates.size === 1 ? { sentence: [...candidates][0]!, definition: undefined } : undefined;
  }

  function variable({ scope, offset }: Place, name: string): Definition | undefined {
    const label = lastPart(name);
    const sections = enclosing(scope).filter(({ kind }) => kind === 'section');
    for (const section of sections) {
      const members = namespaceOf(file, section).members.get(label);
      const member = members?.find(({ definition }) => definition.kind === 'variable');
      if (member && member.sentence.start <= offset) return member.definition;
    }
    for (const section of sections) {
      const owner = namespaceOf(file, section);
      if (name !== label && name !== qualify(owner.path, label)) continue;
      const definition = generalised(contexts.get(section)?.filter(({ end }) => end <= offset) ?? [], label);
      if (!definition) continue;
      const sentence = parsed.sentences[definition.sentence]!;
      append(owner.members, label, { definition, file, owner, sentence, since: sentence.end, local: true });
      return definition;
    }
    return undefined;
  }

  return { define: (sentence, entry) => defineAt(sentence, binderLabel(entry.name), entry), bound, variable };
}

/** The words of each binder in the groups that follow a backquote. */
function generalisingBinders(words: readonly Word[]): Word[][] {
  return words
    .flatMap(({ text }, at) => (text === '`' ? splitOuter(words.slice(at + 2, groupEnd(words, at + 1) - 1), ',') : []))
    .filter((binder) => binder.length > 0);
}
