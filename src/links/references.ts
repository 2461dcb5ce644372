import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';
import { nameEnd } from '../syntax/lexer.js';
import { lastPart, qualify } from '../syntax/names.js';
import type { Sentence } from '../syntax/outline.js';
import { wordsOf } from '../syntax/words.js';
import { binderLabel, createBinders, isBinderName, type Binders } from './binders.js';
import { isModuleKind, kindOfGlobWord } from './kinds.js';
import { isLocal, namespaceOf, type FileModel } from './model.js';
import { notationSymbols, symbolSpans } from './notations.js';
import { libraryNamed, membersCalled, modulesCalled, type Libraries, type Place } from './scoping.js';
import { findByPath, findFromOutside, findInOwnFile } from './targets.js';
import type { Definition, GlobEntry, Reference, SymbolKind, Target } from './types.js';
import { findVariable } from './variables.js';

/** Where a citation leads. A target in the project is its `Definition`. */
type Meaning = Pick<Reference, 'target' | 'through'>;

/** Makes a function that gives the references of a file that have a target. They may still overlap. */
export function createCitationResolver(libraries: Libraries, keepBinders: boolean): (file: FileModel) => Reference[] {
  const symbols = new Map<string, string[]>();
  /** By name, the last citation of another library: most are cited again and again. */
  const recent = new Map<string, { entry: GlobEntry; meaning: Meaning | undefined }>();

  function meaningElsewhere(entry: GlobEntry, kind: SymbolKind): Meaning | undefined {
    const last = recent.get(entry.name);
    if (last?.entry.library === entry.library && last.entry.path === entry.path) return last.meaning;
    const file = libraryNamed(libraries, entry.library);
    const meaning = meaningIn(file, entry, kind);
    if (meaning) file?.cited.add(meaning.target);
    recent.set(entry.name, { entry, meaning });
    return meaning;
  }

  function addNotation(file: FileModel, entry: GlobEntry, references: Reference[]): void {
    const kind = 'notation';
    const target = entry.library === file.library ? ownNotation(file, entry) : meaningElsewhere(entry, kind)?.target;
    if (!target) return;
    if (!symbols.has(entry.name)) symbols.set(entry.name, notationSymbols(entry.name));
    for (const { start, end } of symbolSpans(file.parsed.source.text, entry, symbols.get(entry.name)!)) {
      references.push({ start, end, target, kind });
    }
  }

  return (file) => {
    const { sentences } = file.parsed;
    const binders = createBinders(file);
    const references: Reference[] = [];
    /** They count only where nothing else does. */
    const indirect: Reference[] = [];
    let index = 0;
    let linked = -1;
    for (const entry of file.citations) {
      while ((sentences[index + 1]?.start ?? Infinity) <= entry.start) index++;
      const sentence = sentences[index]!;
      const kind = entry.name || entry.path ? kindOfGlobWord(entry.kind) : 'library';
      if (kind === 'notation') addNotation(file, entry, references);
      if (kind === 'notation' || !entry.library || entry.start === linked) continue;

      const span = nameSpan(file, sentence, entry);
      if (!span && !standsForName(file, entry)) continue;
      const isOwn = entry.library === file.library || isBinderName(entry.name);
      const meaning = !isOwn
        ? meaningElsewhere(entry, kind)
        : span
          ? ownMeaning({ file, sentence, binders, libraries }, entry, span, kind)
          : meaningIn(file, entry, kind);
      if (!meaning) continue;
      const { start, end } = span ?? entry;
      const reference: Reference = { start, end, target: meaning.target, kind };
      if (meaning.through) reference.through = meaning.through;
      (span ? references : indirect).push(reference);
      if (span) linked = start;
    }
    binders.defineUncited(keepBinders);
    return references.concat(indirect);
  };
}

/** Where the cited name is written. The glob may also cover a universe instance, or a whole `Coercion` command. */
function nameSpan({ parsed }: FileModel, sentence: Sentence, entry: GlobEntry): Span | undefined {
  const { text } = parsed.source;
  const { start, end, name, path, library } = entry;
  const label = isBinderName(name) ? binderLabel(name) : lastPart(name || path || library);
  const last = nameEnd(text, start);
  const first = last - label.length;
  const isNamed =
    last <= end && text.startsWith(label, first) && (first === start || (first > start && text[first - 1] === '.'));
  if (isNamed && label) return last === end ? entry : text[last] === '@' ? { start, end: last } : undefined;
  if (start > sentence.command.keywordStart || sentence.command.keyword !== 'Coercion') return undefined;
  const word = wordsOf(text, parsed.tokens, sentence, sentence.command.firstArgument + 1).at(-1);
  return word && lastPart(word.text) === label ? word : undefined;
}

/**
 * In `unfold` and `Arguments`, Coq cites an abbreviation or a quoted notation as what it stands for. But the label
 * of a field does not stand for the constructor, as which some versions cite it.
 */
function standsForName({ parsed: { source, tokens } }: FileModel, { start, end, name }: GlobEntry): boolean {
  const { text } = source;
  if (!name || isBinderName(name) || /[\p{L}\p{N}_']/u.test(text[start - 1] ?? '')) return false;
  const isQuoted = text[start] === '"' && text.indexOf('"', start + 1) === end - 1;
  if (isQuoted || nameEnd(text, start) !== end) return isQuoted;
  let next = tokens.indexAt(end - 1) + 1;
  while (next < tokens.length && tokens.isTriviaAt(next)) next++;
  return !text.startsWith(':=', tokens.startAt(next));
}

/** What an entry's full name means in a file, or as it stands if the library is not of the project. */
function meaningIn(cited: FileModel | undefined, entry: GlobEntry, kind: SymbolKind): Meaning | undefined {
  const name = qualify(entry.path, entry.name);
  if (!cited || !name) return { target: { library: entry.library, name } };
  if (kind === 'notation') {
    const all = cited.notations.get(name) ?? [];
    const target = all.find((notation) => !isLocal(cited, notation)) ?? all[0];
    return target && { target };
  }
  const target = findByPath(cited.root, name, kind);
  const anchor = isModuleKind(kind) ? undefined : cited.terms.get(name);
  return target && { target, through: anchor === target ? undefined : anchor };
}

/** The latest definition so far, or else that of a `where` clause still to come. */
function ownNotation({ notations, parsed }: FileModel, { path, name, start }: GlobEntry): Definition | undefined {
  const all = notations.get(qualify(path, name)) ?? [];
  return all[lastAtOrBefore(all, start, ({ sentence }) => parsed.sentences[sentence]!.start)] ?? all[0];
}

interface Citing {
  file: FileModel;
  sentence: Sentence;
  binders: Binders;
  libraries: Libraries;
}

const to = (target: Target | undefined): Meaning | undefined => target && { target };

function ownMeaning(citing: Citing, entry: GlobEntry, span: Span, kind: SymbolKind): Meaning | undefined {
  const { file, sentence, binders, libraries } = citing;
  const { path, name } = entry;
  if (isBinderName(name)) return to(binders.bound(sentence, entry));
  if (kind === 'library') return to({ library: file.library, name: '' });
  if (sentence.delimits?.close === sentence.index) return to(namespaceOf(file, sentence.delimits).definition);

  const place: Place = { file, scope: file.headerScopes.get(sentence) ?? sentence.scope, offset: span.start };
  if (kind === 'variable') return to(findVariable(place, name, binders));
  const written = file.parsed.source.text.slice(span.start, span.end);
  if (isModuleKind(kind))
    return to(findFromOutside(place, path, kind) ?? modulesCalled(place, written, libraries)[0]?.definition);
  // `Hint Constructors` cites a type by its written name and the current library, wherever the type is.
  if (sentence.command.keyword === 'Hint' && kind === 'inductive' && !path) {
    return to(membersCalled(place, 'term', written, libraries)[0]?.definition);
  }
  const target = findInOwnFile(place, { path, written, kind }, libraries);
  if (!target || `.${target.name}`.endsWith(`.${written}`)) return to(target);
  return { target, through: modulesCalled(place, written.split('.')[0]!, libraries)[0]?.definition };
}
