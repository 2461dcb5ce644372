import type { FileSymbols, SymbolKind } from '../links/types.js';
import { freeNames } from '../interfaces/names.js';
import { isLocal, privateSentences, sealedSentences, withContents } from '../interfaces/privacy.js';
import type { Span } from '../source/source.js';
import { qualifiedName } from '../syntax/lexer.js';
import { hasFlag, isUndone } from '../syntax/command.js';
import { queries } from '../syntax/keywords.js';
import { modulePath, type ParsedFile, type Sentence } from '../syntax/outline.js';
import { covers, findRegions } from '../syntax/regions.js';
import type { Library } from './library.js';
import { targetKey } from './tree.js';

/** What the interface view leaves out of a project. */
export interface Secrets {
  /** The hidden definitions, by `targetKey`. A private one must never show; a local one may where it has to. */
  targets: Map<string, 'private' | 'local'>;
  /** How Coq writes them in any file, as `x` or `Module.x`; less what something visible is called too. */
  spellings: Set<string>;
  /** The names of what shows no body: printing one would give a proof or an implementation away. */
  bodiless: Set<string>;
}

/** What it leaves out of one file. */
export interface Concealed extends Secrets {
  /** By index. */
  sentences: Set<number>;
  /** Those of them that are local, private or hidden, unlike a query: their comments go too. */
  declarations: Set<number>;
  /** The bodies of sealed and private modules, with their comments. */
  spans: Span[];
  /** The hidden names that need no qualifier in this file. */
  ownSpellings: Set<string>;
}

// A body may mention these though their declarations are hidden: they stand for something else.
const harmless = new Set<SymbolKind>(['binder', 'variable', 'notation', 'abbreviation', 'section', 'module']);

/** `shown` are the files that get a page; the others are implementations behind a `.vi`. */
export function findSecrets(
  all: readonly Library[],
  shown: ReadonlySet<Library>,
): { secrets: Secrets; concealed: Map<Library, Concealed> } {
  const secrets: Secrets = { targets: new Map(), spellings: new Set(), bodiless: new Set() };
  const visible = new Set<string>();
  const concealed = new Map<Library, Concealed>();
  for (const library of all) {
    if (shown.has(library)) concealed.set(library, concealIn(library, secrets, visible));
    else {
      for (const { label, sentence, kind } of library.symbols.definitions)
        if (!harmless.has(kind)) secrets.spellings.add(qualified(library, sentence, label));
    }
  }
  for (const spelling of visible) secrets.spellings.delete(spelling);
  return { secrets, concealed };
}

/** `Module.x`, by the innermost module, or else by the file. */
function qualified({ input }: Library, sentence: number, label: string): string {
  return `${modulePath(input.parsed.sentences[sentence]!.scope).at(-1) ?? input.library.split('.').at(-1)}.${label}`;
}

/** Adds the file's share to `secrets`, and the spellings of what it shows to `visible`. */
function concealIn(library: Library, secrets: Secrets, visible: Set<string>): Concealed {
  const file = library.input.parsed;
  const privates = privateSentences(file);
  const sealed = sealedSentences(file);
  const locals = withContents(file, ({ delimits, command }) => !delimits && isLocal(command));
  const declarations = new Set([...privates, ...sealed, ...locals]);
  for (const { index, start, stepOf } of file.sentences) {
    if (covers(library.hidden, start) || declarations.has(stepOf?.statement ?? -1)) declarations.add(index);
  }
  const sentences = new Set([...declarations, ...withContents(file, offersNothing)]);

  const ownSpellings = new Set<string>();
  const named = namedDefinitions(library.symbols);
  for (const definition of named) {
    const { sentence, label, kind, signature } = definition;
    const { command, provedBy } = file.sentences[sentence]!;
    const long = qualified(library, sentence, label);
    if (provedBy || signature) secrets.bodiless.add(label);
    if (!sentences.has(sentence) || signature) {
      visible.add(label).add(long);
      continue;
    }
    const isPrivate = privates.has(sentence);
    if (!isPrivate && !/^Let\b/.test(command.keyword) && harmless.has(kind)) continue;
    secrets.targets.set(targetKey(definition), isPrivate ? 'private' : 'local');
    secrets.spellings.add(long);
    if (sealed.has(sentence) && !isPrivate) continue;
    ownSpellings.add(label);
    // Importing a file does not make its local names short.
    if (!locals.has(sentence)) secrets.spellings.add(label);
  }
  for (const { sentence, label } of named) if (!sentences.has(sentence)) ownSpellings.delete(label);
  return { ...secrets, sentences, declarations, spans: hiddenBodies(file, privates), ownSpellings };
}

const namedDefinitions = ({ definitions }: FileSymbols) => definitions.filter(({ kind }) => kind !== 'binder');

function offersNothing({ command, provedBy, scope }: Sentence): boolean {
  const { keyword } = command;
  if (isUndone(command) || queries.has(keyword) || keyword === 'Goal') return true;
  if (keyword === 'Hint') return scope.kind === 'section' && !hasFlag(command, 'Global');
  // These hold scripts for obligations.
  return provedBy?.ending === 'Abort' || /^(?:Solve|Obligation|Admit)/.test(keyword);
}

function hiddenBodies(file: ParsedFile, privates: ReadonlySet<number>): Span[] {
  const { spans } = findRegions(file, 'private');
  for (const { delimits, index, end, module } of file.sentences) {
    const isHiddenWhole = privates.has(index) && privates.has(delimits?.close ?? index);
    if (delimits?.open !== index || !(module?.sealedBy || isHiddenWhole)) continue;
    spans.push({ start: end, end: file.sentences[delimits.close ?? -1]?.end ?? file.source.text.length });
  }
  return spans;
}

/** Whether some Coq text has a hidden name, by its spelling: for where there is no glob data to say. */
export function mentionsHidden(code: string, secrets: Secrets | Concealed): boolean {
  const own = 'ownSpellings' in secrets ? secrets.ownSpellings : undefined;
  if (secrets.spellings.size === 0 && !own?.size) return false;
  const isHidden = (name: string): boolean => own?.has(name) || secrets.spellings.has(name);
  const spellsHidden = (name: string): boolean => {
    const short = name.includes('.') ? name.split('.').slice(-2).join('.') : name;
    return isHidden(short) || isHidden(short.replace(generatedAffix, ''));
  };
  // Telling free names from bound ones is slow, and most texts have no such word at all.
  return (code.match(nameLike)?.some(spellsHidden) ?? false) && [...freeNames(code)].some(spellsHidden);
}

const nameLike = new RegExp(qualifiedName, 'gu');

/** What Coq adds to the name of an inductive type for its schemes, and of a record for its constructor. */
const generatedAffix = /\bBuild_|_(?:rect|rec|ind|sind)$/;
