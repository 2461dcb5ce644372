import { freeNames } from '../interfaces/names.js';
import { isLocal, privateSentences, sealedSentences, withContents } from '../interfaces/privacy.js';
import type { Definition, SymbolKind } from '../links/types.js';
import type { Span } from '../source/source.js';
import { hasFlag, isUndone } from '../syntax/command.js';
import { queries } from '../syntax/keywords.js';
import { qualifiedName } from '../syntax/lexer.js';
import { savedName, type ParsedFile, type Sentence } from '../syntax/outline.js';
import { covers, findRegions } from '../syntax/regions.js';
import { neededLocals } from './context.js';
import { codeText } from './highlight.js';
import type { Secrets } from './input.js';
import type { Code } from './tree.js';

/** Why the interface view leaves a sentence out. With no reason given, it is hidden or offers nothing. */
export interface Hiding {
  isPrivate?: boolean;
  isSealed?: boolean;
  isLocal?: boolean;
  isLet?: boolean;
}

/** The sentences that the interface view leaves out of a file, by their index. */
export interface HiddenSentences {
  sentences: Set<number>;
  /** Those of them that are local, private or hidden, unlike a query: their comments go too. */
  declarations: Set<number>;
  hidingOf(index: number): Hiding | undefined;
}

/** What it leaves out of one file, and of the project. */
export interface Concealed extends Secrets, HiddenSentences {
  /** The bodies of sealed and private modules, with their comments. */
  spans: Span[];
  /** The hidden names that need no qualifier in this file. */
  ownSpellings: Set<string>;
}

/** `hidden` are the file's `hide` regions. */
export function hiddenSentences(file: ParsedFile, hidden: readonly Span[]): HiddenSentences {
  const privates = privateSentences(file);
  const sealed = sealedSentences(file);
  const locals = withContents(file, ({ delimits, command }) => !delimits && isLocal(command));
  const idle = withContents(file, (sentence) => offersNothing(file, sentence));
  const isOpen = ({ index, start }: Sentence): boolean =>
    !privates.has(index) && !sealed.has(index) && !idle.has(index) && !covers(hidden, start);
  const needed = neededLocals(
    file,
    (sentence) => !locals.has(sentence.index) && isOpen(sentence),
    (sentence) => locals.has(sentence.index) && isOpen(sentence),
  );
  for (const index of locals) if (needed.has(file.sentences[index]!.stepOf?.statement ?? index)) locals.delete(index);
  const declarations = new Set([...privates, ...sealed, ...locals]);
  for (const { index, start, stepOf } of file.sentences) {
    if (covers(hidden, start) || declarations.has(stepOf?.statement ?? -1)) declarations.add(index);
  }
  const sentences = new Set([...declarations, ...idle]);
  const hidingOf = (index: number): Hiding | undefined =>
    sentences.has(index)
      ? {
          isPrivate: privates.has(index) || undefined,
          isSealed: sealed.has(index) || undefined,
          isLocal: locals.has(index) || undefined,
          isLet: /^Let\b/.test(file.sentences[index]!.command.keyword) || undefined,
        }
      : undefined;
  return { sentences, declarations, hidingOf };
}

// A body may mention these though their declarations are hidden: they stand for something else.
const harmless = new Set<SymbolKind>(['binder', 'variable', 'notation', 'abbreviation', 'section', 'module']);
export const isHarmless = (kind: SymbolKind): boolean => harmless.has(kind);

/** Where the name of a definition in a hidden sentence needs no qualifier. Undefined if the name is no secret. */
export function reachOfSecret(
  { kind, signature, isOffered }: Definition,
  hiding: Hiding,
): 'nowhere' | 'file' | 'project' | undefined {
  const { isPrivate, isSealed, isLocal, isLet } = hiding;
  if (kind === 'binder' || signature || (isOffered && !isPrivate) || (!isPrivate && !isLet && harmless.has(kind)))
    return undefined;
  // Importing a file does not make its local names short.
  return isSealed && !isPrivate ? 'nowhere' : isLocal ? 'file' : 'project';
}

export function concealIn(
  file: ParsedFile,
  definitions: readonly Definition[],
  hidden: readonly Span[],
  secrets: Secrets,
): Concealed {
  const own = hiddenSentences(file, hidden);
  const ownSpellings = new Set<string>();
  const named = definitions.filter(({ kind }) => kind !== 'binder');
  for (const definition of named) {
    const hiding = own.hidingOf(definition.sentence);
    const reach = hiding && reachOfSecret(definition, hiding);
    if (reach && reach !== 'nowhere') ownSpellings.add(definition.label);
  }
  for (const { sentence, label } of named) if (!own.sentences.has(sentence)) ownSpellings.delete(label);
  return { ...secrets, ...own, spans: hiddenBodies(file, own), ownSpellings };
}

function offersNothing(file: ParsedFile, sentence: Sentence): boolean {
  const { command, provedBy, scope } = sentence;
  const { keyword } = command;
  if (isUndone(command) || queries.has(keyword)) return true;
  if (keyword === 'Goal') return savedName(file, sentence) === undefined;
  if (keyword === 'Hint') return scope.kind === 'section' && !hasFlag(command, 'Global');
  // These hold scripts for obligations.
  return provedBy?.ending === 'Abort' || /^(?:Solve|Obligation)/.test(keyword);
}

function hiddenBodies(file: ParsedFile, { hidingOf }: HiddenSentences): Span[] {
  const { spans } = findRegions(file, 'private');
  for (const { delimits, index, end, module } of file.sentences) {
    if (delimits?.open !== index) continue;
    const isHiddenWhole = hidingOf(index)?.isPrivate && hidingOf(delimits.close ?? index)?.isPrivate;
    if (!module?.sealedBy && !isHiddenWhole) continue;
    spans.push({ start: end, end: file.sentences[delimits.close ?? -1]?.end ?? file.source.text.length });
  }
  return spans;
}

/** Whether a name as it is written is that of something hidden. */
export function spellsHidden(name: string, secrets: Secrets | Concealed): boolean {
  const own = 'ownSpellings' in secrets ? secrets.ownSpellings : undefined;
  const isHidden = (each: string): boolean => own?.has(each) || secrets.isSpelling(each);
  const short = name.includes('.') ? name.split('.').slice(-2).join('.') : name;
  const stem = short.replace(generatedAffix, '');
  return isHidden(short) || (stem !== short && isHidden(stem));
}

/** Whether some Coq text has a hidden name, by its spelling: for where there is no glob data to say. */
export function mentionsHidden(code: string, secrets: Secrets | Concealed): boolean {
  if (!secrets.hasSpellings() && !('ownSpellings' in secrets && secrets.ownSpellings.size > 0)) return false;
  const isHidden = (name: string): boolean => spellsHidden(name, secrets);
  // Telling free names from bound ones is slow, and most texts have no such word at all.
  return (code.match(nameLike)?.some(isHidden) ?? false) && [...freeNames(code)].some(isHidden);
}

/** A name that Coq has placed goes by what it means, and by its spelling too. */
export const showsHidden = (code: Code, secrets: Secrets): boolean =>
  mentionsHidden(codeText(code), secrets) || code.some(({ link }) => link && secrets.secrecyOf(link) === 'private');

const nameLike = new RegExp(qualifiedName, 'gu');

/** What Coq adds to the name of an inductive type for its schemes, and of a record for its constructor. */
const generatedAffix = /\bBuild_|_(?:rect|rec|ind|sind)$/;
