import { append } from '../source/group.js';
import type { Span } from '../source/source.js';
import { lastPart, qualify } from '../syntax/names.js';
import { argumentsOf, enclosing, type Sentence } from '../syntax/outline.js';
import { groupEnd, splitOuter, type Word } from '../syntax/words.js';
import { binderLabel, type Binders } from './binders.js';
import { define, namespaceOf } from './model.js';
import type { Place } from './scoping.js';
import type { GlobbedText } from './text.js';
import type { Definition } from './types.js';

/** One binder of a generalising group, such as `Monoid A` in `` Context `{Monoid A} ``. */
interface Generalising {
  sentence: Sentence;
  words: Word[];
}

/** The variable of an open section that a glob cites as `S.x`, or as `x`. */
export function findVariable(
  text: GlobbedText,
  { file, scope, offset }: Place,
  name: string,
  binders: Binders,
): Definition | undefined {
  const label = lastPart(name);
  for (let section = scope; section.kind === 'section'; section = section.parent!) {
    for (const { definition, statement } of namespaceOf(file, section).members.get(label) ?? []) {
      if (definition.kind === 'variable' && statement.start <= offset) return definition;
    }
  }
  // `Context` also adds variables that it does not declare by name, and may not write at all.
  const owners = enclosing(scope)
    .filter(({ kind }) => kind === 'section')
    .map((section) => namespaceOf(file, section))
    .filter(({ path }) => name === label || name === qualify(path, label));
  const contexts = owners.flatMap(({ contexts }) => contexts).filter(({ end }) => end <= offset);
  const candidates = contexts.flatMap(({ index }) => generalisingBinders(text, text.parsed.sentences[index]!));
  const { sentence, written } = byEntry(text, candidates, label) ?? byText(candidates, label) ?? {};
  if (!sentence) return undefined;

  const statement = file.statements.get(sentence.index)!;
  const owner = namespaceOf(file, file.scopes.get(statement.scope)!);
  const description = { name: qualify(owner.path, label), kind: 'variable' } as const;
  const binder = written && binders.defineAt(sentence, label, written);
  const definition = binder ? Object.assign(binder, description) : define(text, sentence, description);
  append(owner.members, label, { definition, file, owner, statement, since: statement.end, local: true });
  return definition;
}

function generalisingBinders({ parsed }: GlobbedText, sentence: Sentence): Generalising[] {
  const all = argumentsOf(parsed, sentence);
  return all
    .flatMap(({ text }, at) => (text === '`' ? splitOuter(all.slice(at + 2, groupEnd(all, at + 1) - 1), ',') : []))
    .filter((words) => words.length > 0)
    .map((words) => ({ sentence, words }));
}

interface Origin {
  sentence: Sentence;
  /** Where its name may be. */
  written?: Span;
}

function byEntry(file: GlobbedText, candidates: readonly Generalising[], label: string): Origin | undefined {
  for (const { sentence, words } of candidates) {
    const written = file.binders
      .get(sentence.index)
      ?.find(({ name, start }) => binderLabel(name) === label && words[0]!.start <= start && start < words.at(-1)!.end);
    if (written) return { sentence, written };
  }
  return undefined;
}

/** Rocq 9 writes no binder lines for a `Context`. A nameless class is `H`, `H0`, …, or `Class0` after `!`. */
function byText(candidates: readonly Generalising[], label: string): Origin | undefined {
  for (const { sentence, words } of candidates) {
    const written = words.find(({ text }) => text === label);
    if (written) return { sentence, written };
  }
  const stem = label.replace(/\d+$/, '');
  const named = candidates.filter(({ words }) => words.some(({ text }) => text === stem));
  const sentences = new Set((named.length > 0 ? named : candidates).map(({ sentence }) => sentence));
  return sentences.size === 1 ? { sentence: [...sentences][0]! } : undefined;
}
