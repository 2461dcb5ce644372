import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';
import { nameEnd } from '../syntax/lexer.js';
import { lastPart, qualify } from '../syntax/names.js';
import type { Sentence } from '../syntax/outline.js';
import { wordsOf } from '../syntax/words.js';
import { binderLabel, createBinders, isBinderName } from './binders.js';
import type { Citation, ScopedCitation } from './declarations.js';
import { isFieldNotation } from './definitions.js';
import { isModuleKind, kindOfGlobWord } from './kinds.js';
import { namespaceOf, statementOf, type FileModel } from './model.js';
import { notationSymbols, symbolSpans } from './notations.js';
import { plainTerm } from './targets.js';
import type { GlobbedText } from './text.js';
import type { Definition, GlobEntry, SymbolKind } from './types.js';
import { findVariable } from './variables.js';

/** A use of a name. It leads to a definition of the file, or wherever the citation with that index does. */
export interface Use extends Span {
  to: Definition | number;
}

type Lead = Definition | string | ScopedCitation;

/** Settles what the file alone can settle of its glob's references. `alone` is its model. Uses may still overlap. */
export function readCitations(
  file: GlobbedText,
  alone: FileModel,
  keepBinders: boolean,
): { citations: Citation[]; uses: Use[] } {
  const { sentences, source } = file.parsed;
  const binders = createBinders(file);
  const table = new CitationTable(alone);
  const symbols = new Map<string, string[]>();
  const uses: Use[] = [];
  /** They count only where nothing else does. */
  const indirect: Use[] = [];

  const ofFields = file.definitions.filter(isFieldNotation);
  const fieldNotation = ({ path, name, start }: GlobEntry): Definition | undefined =>
    ofFields.findLast(
      (each) => each.start < start && start < sentences[each.sentence]!.end && each.name === qualify(path, name),
    );

  /** The abbreviation that is written, which comes before what the glob says that it stands for. */
  function addAbbreviation({ scope }: Sentence, { start, end }: Span): void {
    const written = source.text.slice(start, end);
    const citation = { kind: 'abbreviation', path: '', written, scope: scope.open, offset: start } as const;
    if (written[0] !== '"') indirect.push({ start, end, to: table.add({ ...citation, isByName: true }, []) });
  }

  function addNotation(entry: GlobEntry): void {
    const to =
      entry.library === file.library
        ? (fieldNotation(entry) ?? ownNotation(alone, entry))
        : table.inFull(entry, 'notation');
    if (to === undefined) return;
    if (!symbols.has(entry.name)) symbols.set(entry.name, notationSymbols(entry.name));
    for (const { start, end } of symbolSpans(source.text, entry, symbols.get(entry.name)!))
      uses.push({ start, end, to });
  }

  function ownLead(sentence: Sentence, entry: GlobEntry, span: Span, kind: SymbolKind): Lead | undefined {
    const { path, name } = entry;
    if (isBinderName(name)) return binders.bound(sentence, entry);
    if (kind === 'library') return fullCitation(entry, kind);
    if (sentence.delimits?.close === sentence.index)
      return namespaceOf(alone, alone.scopes.get(sentence.delimits.open)!).definition;
    // A module's header sees its parameters.
    const scope = alone.statements.get(sentence.index)?.module ? sentence.index : sentence.scope.open;
    const offset = span.start;
    if (kind === 'variable')
      return findVariable(file, { file: alone, scope: alone.scopes.get(scope)!, offset }, name, binders);
    const written = source.text.slice(span.start, span.end);
    if (sentence.command.keyword === 'Hint' && kind === 'inductive' && !path)
      return { kind, path, written, scope, offset, isByName: true };
    const plain = path || isModuleKind(kind) ? undefined : plainTerm(alone, written, kind);
    return plain && !written.includes('.') ? plain : { kind, path, written, scope, offset };
  }

  let index = 0;
  /** The place of the last use, and its citations. It has none if it is sure to lead somewhere. */
  let linked: { start: number; citations?: number[] } = { start: -1 };
  for (const entry of file.citations) {
    while ((sentences[index + 1]?.start ?? Infinity) <= entry.start) index++;
    const sentence = sentences[index]!;
    const kind = entry.name || entry.path ? kindOfGlobWord(entry.kind) : 'library';
    if (kind === 'notation') addNotation(entry);
    const isRepeated = entry.start === linked.start;
    if (kind === 'notation' || !entry.library || (isRepeated && (!linked.citations || isBinderName(entry.name))))
      continue;

    const span = nameSpan(file, sentence, entry);
    if (!span && !standsForName(file, entry)) continue;
    const isOwn = span && (entry.library === file.library || isBinderName(entry.name));
    const lead = isOwn ? ownLead(sentence, entry, span, kind) : isRepeated ? fullCitation(entry, kind) : undefined;
    if (isOwn && !lead) continue;
    const rivals = isRepeated ? linked.citations! : [];
    const to = !lead ? table.inFull(entry, kind) : isDefinition(lead) ? lead : table.add(lead, rivals);
    const { start, end } = span ?? entry;
    if (typeof to === 'number' && rivals.includes(to)) continue;
    if (span) uses.push({ start, end, to });
    else {
      addAbbreviation(sentence, entry);
      indirect.push({ start, end, to });
    }
    if (span) linked = { start, citations: typeof to === 'number' ? [...rivals, to] : undefined };
  }
  binders.defineUncited(keepBinders);
  return { citations: table.citations, uses: uses.concat(indirect) };
}

const isDefinition = (lead: Lead): lead is Definition => typeof lead !== 'string' && 'label' in lead;
const fullCitation = ({ library, path, name }: GlobEntry, kind: SymbolKind): string =>
  `${kind} ${library} ${path} ${name}`;

/** Gives each distinct citation its index. */
class CitationTable {
  readonly citations: Citation[] = [];
  readonly #indices = new Map<string, number>();
  /** By name, the last entry with its index: most are cited again and again. */
  readonly #recent = new Map<string, { entry: GlobEntry; index: number }>();
  /** The offsets at which what is in scope may change. */
  readonly #changes: number[];

  constructor({ statements }: FileModel) {
    this.#changes = [...statements.values()]
      .flatMap(({ start, end, provedAt = end }) => [start, start + 1, end, provedAt])
      .sort((a, b) => a - b);
  }

  inFull(entry: GlobEntry, kind: SymbolKind): number {
    const last = this.#recent.get(entry.name);
    if (last?.entry.library === entry.library && last.entry.path === entry.path && last.entry.kind === entry.kind)
      return last.index;
    const index = this.add(fullCitation(entry, kind), []);
    this.#recent.set(entry.name, { entry, index });
    return index;
  }

  add(citation: string | ScopedCitation, unless: number[]): number {
    const plain = typeof citation === 'string' ? citation : this.#keyOf(citation);
    const known = this.#indices.get(plain);
    const isPlain = unless.length === 0 || unless.includes(known ?? -1);
    const key = isPlain ? plain : `${plain} ${unless.join()}`;
    if (!this.#indices.has(key))
      this.#indices.set(key, this.citations.push(isPlain ? citation : { citation, unless }) - 1);
    return this.#indices.get(key)!;
  }

  #keyOf({ kind, path, written, scope, offset, isByName }: ScopedCitation): string {
    return `${scope} ${lastAtOrBefore(this.#changes, offset, (each) => each)} ${kind} ${path} ${written} ${isByName}`;
  }
}

/** Where the cited name is written. The glob may also cover a universe instance, or a whole `Coercion` command. */
function nameSpan({ parsed }: GlobbedText, sentence: Sentence, entry: GlobEntry): Span | undefined {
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
function standsForName({ parsed: { source, tokens } }: GlobbedText, { start, end, name }: GlobEntry): boolean {
  const { text } = source;
  if (!name || isBinderName(name) || /[\p{L}\p{N}_']/u.test(text[start - 1] ?? '')) return false;
  const isQuoted = text[start] === '"' && text.indexOf('"', start + 1) === end - 1;
  if (isQuoted || nameEnd(text, start) !== end) return isQuoted;
  let next = tokens.indexAt(end - 1) + 1;
  while (next < tokens.length && tokens.isTriviaAt(next)) next++;
  return !text.startsWith(':=', tokens.startAt(next));
}

/** The latest definition so far, or else that of a `where` clause still to come. */
function ownNotation(file: FileModel, { path, name, start }: GlobEntry): Definition | undefined {
  const all = file.notations.get(qualify(path, name)) ?? [];
  return all[lastAtOrBefore(all, start, (notation) => statementOf(file, notation).start)] ?? all[0];
}
