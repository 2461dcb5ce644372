import type { FileSymbols, Target } from '../links/types.js';
import type { Diagnostic, Location } from '../source/diagnostic.js';
import { locate } from '../source/position.js';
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

/** A private definition, with where it stands. */
export interface PrivateName {
  label: string;
  library: string;
  path: string;
  line: number;
  /** Its file is the implementation of a `.vi`. */
  isBehindInterface: boolean;
}

/** A use of a private name from another file, or in a public statement. */
export interface PrivacyFault {
  location: Location;
  name: PrivateName;
  isOwn: boolean;
}

/** `privateNames` gives the private definitions that a target may be: one for each file of its library. */
export function privacyFaults(
  file: { path: string; library: string; parsed: ParsedFile; symbols: FileSymbols; isBehindInterface: boolean },
  privateNames: (target: Target) => readonly PrivateName[],
): PrivacyFault[] {
  const { parsed } = file;
  const unseen = [
    privateSentences(parsed),
    sealedSentences(parsed),
    withContents(parsed, ({ command }) => isLocal(command)),
  ];
  const isPublic = ({ index }: Sentence): boolean => !file.isBehindInterface && !unseen.some((set) => set.has(index));
  const knownParts = new Map<Sentence, Span[]>();
  const isInStatement = (sentence: Sentence, offset: number): boolean => {
    if (!knownParts.has(sentence)) knownParts.set(sentence, unstatedParts(parsed, sentence));
    return !covers(knownParts.get(sentence)!, offset);
  };

  return file.symbols.references.flatMap((reference) => {
    // What a private module takes from a public one is private under that module's name.
    const cited =
      reference.through && privateNames(reference.through).length > 0 ? reference.through : reference.target;
    const isOwn = cited.library === file.library;
    const name = privateNames(cited).find((each) => (isOwn ? each.path === file.path : !each.isBehindInterface));
    const sentence = name && sentenceAt(parsed, reference.start);
    if (!sentence || isUndone(sentence.command)) return [];
    if (isOwn && !(isPublic(sentence) && isInStatement(sentence, reference.start))) return [];
    return { location: locate(parsed.source, reference), name, isOwn };
  });
}

/** `shown` gives a file's path as diagnostics show it. */
export function privacyError({ location, name, isOwn }: PrivacyFault, shown: (path: string) => string): Diagnostic {
  const where = `${shown(name.path)}, line ${name.line}`;
  const message = isOwn
    ? `A public statement mentions "${name.label}", which is private (${where}). Make both private, or both public.`
    : `"${name.label}" is private to ${name.library} (${where}). Use a public name, or make it public.`;
  return { severity: 'error', message, location: { ...location, file: shown(location.file) } };
}

/** The parts of a sentence that state nothing: its bodies, or all of it. */
function unstatedParts(file: ParsedFile, sentence: Sentence): Span[] {
  if (sentence.stepOf || sentence.delimits?.close === sentence.index) return [sentence];
  if (sentence.module?.sealedBy) return [{ start: sentence.module.sealedBy.end, end: sentence.end }];
  return isStatement(sentence) ? bodySpans(file, sentence) : [sentence];
}
