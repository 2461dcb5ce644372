import type { Definition, SymbolTable, Target } from '../links/types.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { append } from '../source/group.js';
import { errorAt, lineAt } from '../source/position.js';
import type { Span } from '../source/source.js';
import { bodySpans } from '../syntax/bodies.js';
import { hasFlag, isUndone, type Attribute, type Command } from '../syntax/command.js';
import { notations, variables } from '../syntax/keywords.js';
import { sentenceAt, type ParsedFile, type Sentence } from '../syntax/outline.js';
import { covers, findRegions } from '../syntax/regions.js';

/** tsqdoc's `#[private]`. Coq's own `#[private(matching)]` is another thing. */
export const isPrivateAttribute = ({ name, bare }: Attribute): boolean => name === 'private' && bare;

/** Whether Coq keeps what the command declares from those who import the file. */
export const isLocal = (command: Command): boolean => hasFlag(command, 'Local') || /^Let\b/.test(command.keyword);

/** Whether the sentence states something of its own, unlike a hint or an option. */
export function isStatement({ names, command: { keyword } }: Sentence): boolean {
  return (
    names.length > 0 ||
    notations.has(keyword) ||
    variables.has(keyword) ||
    keyword === 'Instance' ||
    keyword === 'Include'
  );
}

/**
 * The indices of the sentences for which `isMarked` holds, with all that belongs to them: their proofs and
 * obligations, and the contents of the sections and modules that they open.
 */
export function withContents(file: ParsedFile, isMarked: (sentence: Sentence) => boolean): Set<number> {
  const marked = new Set<number>();
  for (const sentence of file.sentences) {
    const owners = [sentence.scope.open, sentence.delimits?.open, sentence.stepOf?.statement];
    if (owners.some((owner) => owner !== undefined && marked.has(owner)) || isMarked(sentence))
      marked.add(sentence.index);
  }
  return marked;
}

/** The indices of the sentences inside modules sealed with `:`, and of the `End`s of those. */
export function sealedSentences(file: ParsedFile): Set<number> {
  const isSealed = (opener: number): boolean => file.sentences[opener]?.module?.sealedBy !== undefined;
  return withContents(
    file,
    ({ scope, delimits, index }) => isSealed(scope.open) || (delimits?.close === index && isSealed(delimits.open)),
  );
}

/** The indices of the private sentences. */
export function privateSentences(file: ParsedFile): Set<number> {
  if (!file.source.text.includes('private')) return new Set();
  const { spans } = findRegions(file, 'private');
  const marked = withContents(file, ({ command }) => command.attributes.some(isPrivateAttribute));
  // A region holds just what stands in it, though that be the first line of a module and no more.
  for (const { index, start, stepOf } of file.sentences) {
    if (covers(spans, start) || marked.has(stepOf?.statement ?? -1)) marked.add(index);
  }
  return marked;
}

interface File {
  path: string;
  library: string;
  parsed: ParsedFile;
}

const key = ({ library, name }: Target): string => `${library}#${name}`;

/** Finds each use of a private name from another file, or in a public statement. */
export function privacyErrors(files: readonly File[], table: SymbolTable): Diagnostic[] {
  const privates = new Map(files.map((file) => [file, privateSentences(file.parsed)]));
  const secrets = new Map<string, { file: File; definition: Definition }[]>();
  for (const [file, sentences] of privates) {
    if (sentences.size === 0) continue;
    for (const definition of table.files.get(file.path)!.definitions) {
      if (!sentences.has(definition.sentence) || definition.kind === 'binder') continue;
      append(secrets, key(definition), { file, definition });
    }
  }
  const withInterface = new Set(files.filter(({ path }) => path.endsWith('.vi')).map(({ library }) => library));
  const isBehindInterface = ({ path, library }: File): boolean => withInterface.has(library) && !path.endsWith('.vi');

  return files.flatMap((file) => {
    const { parsed } = file;
    const diagnostics = [...findRegions(parsed, 'private').diagnostics];
    if (secrets.size === 0) return diagnostics;
    const unseen = [
      privates.get(file)!,
      sealedSentences(parsed),
      withContents(parsed, ({ command }) => isLocal(command)),
    ];
    const isPublic = ({ index }: Sentence): boolean =>
      !isBehindInterface(file) && !unseen.some((set) => set.has(index));
    const knownParts = new Map<Sentence, Span[]>();
    const isInStatement = (sentence: Sentence, offset: number): boolean => {
      if (!knownParts.has(sentence)) knownParts.set(sentence, unstatedParts(parsed, sentence));
      return !covers(knownParts.get(sentence)!, offset);
    };

    for (const reference of table.files.get(file.path)!.references) {
      // What a private module takes from a public one is private under that module's name.
      const cited = reference.through && secrets.has(key(reference.through)) ? reference.through : reference.target;
      const candidates = secrets.get(key(cited)) ?? [];
      const own = cited.library === file.library;
      const secret = candidates.find((each) => (own ? each.file === file : !isBehindInterface(each.file)));
      const sentence = secret && sentenceAt(parsed, reference.start);
      if (!sentence || isUndone(sentence.command)) continue;
      const { label, start } = secret.definition;
      const where = `${secret.file.parsed.source.path}, line ${lineAt(secret.file.parsed.source, start)}`;
      const report = (message: string) => diagnostics.push(errorAt(parsed.source, reference, message));
      if (!own)
        report(`"${label}" is private to ${secret.file.library} (${where}). Use a public name, or make it public.`);
      else if (isPublic(sentence) && isInStatement(sentence, reference.start)) {
        report(
          `A public statement mentions "${label}", which is private (${where}). Make both private, or both public.`,
        );
      }
    }
    return diagnostics;
  });
}

/** The parts of a sentence that state nothing: its bodies, or all of it. */
function unstatedParts(file: ParsedFile, sentence: Sentence): Span[] {
  if (sentence.stepOf || sentence.delimits?.close === sentence.index) return [sentence];
  if (sentence.module?.sealedBy) return [{ start: sentence.module.sealedBy.end, end: sentence.end }];
  return isStatement(sentence) ? bodySpans(file, sentence) : [sentence];
}
