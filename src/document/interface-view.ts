import type { FileSymbols, Reference, SymbolKind } from '../glob/types.js';
import { isLocal, isStatement, privateSentences, sealedSentences, withContents } from '../interfaces/privacy.js';
import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';
import { bodySpans, clausesOf } from '../syntax/bodies.js';
import { hasFlag, isUndone } from '../syntax/command.js';
import { queries } from '../syntax/keywords.js';
import { lex } from '../syntax/lexer.js';
import type { ParsedFile, Sentence } from '../syntax/outline.js';
import { covers, findRegions, mergeSpans } from '../syntax/regions.js';
import { note } from './asides.js';
import { dropAttachedComments } from './attached-comments.js';
import { codeText } from './highlight.js';
import type { LibraryInput } from './input.js';
import { cutOut, type Part } from './parts.js';
import { targetKey, type Block, type ProseBlock } from './tree.js';
import { isBracket } from './views.js';

/** What the interface view leaves out of one file. */
export interface Concealed {
  /** By index. */
  sentences: Set<number>;
  /** The bodies of sealed and private modules, with their comments. */
  spans: Span[];
  /** The hidden definitions, by `targetKey`. A private one must never show; a local one may where it has to. */
  targets: Map<string, 'private' | 'local'>;
  /** Their short names, less those that something visible has too. */
  words: Set<string>;
}

// A body may mention these though their declarations are hidden: they stand for something else.
const harmless = new Set<SymbolKind>(['binder', 'variable', 'notation', 'abbreviation', 'section', 'module']);

export function findConcealed(file: ParsedFile, symbols: FileSymbols, hidden: readonly Span[]): Concealed {
  const privates = privateSentences(file);
  const sealed = sealedSentences(file);
  const locals = withContents(file, (sentence) => !sentence.delimits && isLeftOut(sentence));
  const sentences = new Set([...privates, ...sealed, ...locals]);
  for (const { index, start, stepOf } of file.sentences) {
    if (covers(hidden, start) || sentences.has(stepOf?.statement ?? -1)) sentences.add(index);
  }

  const concealed: Concealed = {
    sentences,
    spans: findRegions(file, 'private').spans,
    targets: new Map(),
    words: new Set(),
  };
  for (const { delimits, index, end, module } of file.sentences) {
    const isHiddenWhole = privates.has(index) && privates.has(delimits?.close ?? index);
    if (delimits?.open !== index || !(module?.sealedBy || isHiddenWhole)) continue;
    concealed.spans.push({ start: end, end: file.sentences[delimits.close ?? -1]?.end ?? file.source.text.length });
  }
  for (const definition of symbols.definitions) {
    if (!sentences.has(definition.sentence) || definition.signature || definition.kind === 'binder') continue;
    const isPrivate = privates.has(definition.sentence);
    const isLet = /^Let\b/.test(file.sentences[definition.sentence]!.command.keyword);
    if (!isPrivate && !isLet && harmless.has(definition.kind)) continue;
    concealed.targets.set(targetKey(definition), isPrivate ? 'private' : 'local');
    if (!sealed.has(definition.sentence) || isPrivate) concealed.words.add(definition.label);
  }
  for (const { sentence, label } of symbols.definitions) if (!sentences.has(sentence)) concealed.words.delete(label);
  return concealed;
}

function isLeftOut({ command, provedBy, scope }: Sentence): boolean {
  const { keyword } = command;
  if (isLocal(command) || isUndone(command) || queries.has(keyword) || keyword === 'Goal') return true;
  if (keyword === 'Hint') return scope.kind === 'section' && !hasFlag(command, 'Global');
  // These hold scripts for obligations.
  return provedBy?.ending === 'Abort' || /^(?:Solve|Obligation|Admit)/.test(keyword);
}

/** What a library offers, without how it does it. */
export function interfaceView(
  input: LibraryInput,
  symbols: FileSymbols,
  parts: readonly Part[],
  concealed: Concealed,
): Part[] {
  const spans = mergeSpans(concealed.spans);
  const file = input.parsed;
  const dropped = new Set(concealed.sentences);
  const cuts = new Map<number, Span[]>();
  for (const sentence of file.sentences) {
    if (sentence.stepOf || dropped.has(sentence.index)) continue;
    const cut = cutsFor(input, symbols, sentence, concealed);
    if (cut === 'all') dropped.add(sentence.index);
    else if (cut.length > 0) cuts.set(sentence.index, cut);
  }

  return dropAttachedComments(file, parts, dropped).flatMap((part): Part[] => {
    const { sentence } = part;
    if (part.kind === 'aside' && part.block.kind === 'note' && part.block.tone === 'error') {
      // Coq's message may quote what is hidden.
      return [{ ...part, block: { ...part.block, code: [] } }];
    }
    if (
      part.proof !== undefined ||
      dropped.has(sentence?.index ?? -1) ||
      (part.kind !== 'aside' && covers(spans, part.start))
    ) {
      return isBracket(part) ? [part.kind === 'begin-details' ? { ...part, summary: '' } : part] : [];
    }
    if (part.kind === 'aside') return part.block.kind === 'note' ? visibleNote(part, part.block, concealed) : [];
    const shown = part.kind === 'prose' ? { ...part, blocks: withoutLeaks(part.blocks, concealed) } : part;
    const pieces = cutOut(
      shown.kind === 'code' ? { ...shown, state: undefined } : shown,
      cuts.get(sentence?.index ?? -1) ?? [],
    );
    return part.kind === 'code' && part.end === part.sentence.end
      ? [...pieces, ...typeNotes(input, part.sentence, concealed)]
      : pieces;
  });
}

/** What must go from a public sentence: nothing, its bodies, or all of it. */
function cutsFor(
  { parsed, findings }: LibraryInput,
  symbols: FileSymbols,
  sentence: Sentence,
  concealed: Concealed,
): Span[] | 'all' {
  const { module, command } = sentence;
  if (module?.sealedBy) return module.body.length > 0 ? [{ start: module.sealedBy.end, end: sentence.end - 1 }] : [];
  if (concealed.targets.size === 0) return [];
  const mentions = referencesIn(symbols, sentence).filter(({ target }) => concealed.targets.has(targetKey(target)));
  // Glob data leaves out the names in some commands, such as hints, so those are compared as words.
  if (!isStatement(sentence) && !sentence.delimits) {
    return mentions.length > 0 || mentionsHidden(parsed.source.text.slice(sentence.start, sentence.end), concealed)
      ? 'all'
      : [];
  }
  const bodies = bodySpans(parsed, sentence);
  const inBody = mentions.filter(({ start }) => covers(bodies, start));
  const byWord = bodies.some(({ start, end }) => mentionsHidden(parsed.source.text.slice(start, end), concealed));
  if (inBody.length === 0 && !byWord) return [];
  const hasType =
    /^Ltac/.test(command.keyword) ||
    findings?.types.has(sentence.index) ||
    clausesOf(parsed, sentence).every(({ type }) => type.length > 0);
  const mustGo =
    inBody.length === 0 || inBody.some(({ target }) => concealed.targets.get(targetKey(target)) === 'private');
  return hasType || mustGo ? bodies : [];
}

function referencesIn({ references }: FileSymbols, { start, end }: Span): Reference[] {
  const indexAt = (offset: number): number =>
    lastAtOrBefore(references, offset - 1, (reference) => reference.start) + 1;
  return references.slice(indexAt(start), indexAt(end));
}

function mentionsHidden(code: string, { words }: Concealed): boolean {
  if (words.size === 0) return false;
  return lex(code).tokens.some(
    ({ kind, start, end }) => kind === 'name' && words.has(code.slice(start, end).split('.').at(-1)!),
  );
}

function typeNotes({ findings }: LibraryInput, sentence: Sentence, concealed: Concealed): Part[] {
  const types = (findings?.types.get(sentence.index) ?? []).filter(({ type }) => !mentionsHidden(type, concealed));
  const text = types.map(({ name, type }) => `${name} : ${type}`).join('\n');
  return text ? [note({ start: sentence.end, end: sentence.end, sentence }, 'type', 'Type', text)] : [];
}

function visibleNote(part: Part, block: Extract<Block, { kind: 'note' }>, concealed: Concealed): Part[] {
  if (!mentionsHidden(codeText(block.code), concealed)) return [part];
  return block.tone === 'trust' ? [note(part, 'trust', 'Rests on assumptions, of which some are hidden')] : [];
}

/** Drops the evaluated examples that show something hidden. */
function withoutLeaks(blocks: ProseBlock[], concealed: Concealed): ProseBlock[] {
  return blocks.flatMap((block): ProseBlock[] => {
    if (block.kind === 'list') return [{ ...block, items: block.items.map((item) => withoutLeaks(item, concealed)) }];
    if (block.kind === 'quote') return [{ ...block, blocks: withoutLeaks(block.blocks, concealed) }];
    return block.kind === 'example' && mentionsHidden(exampleText(block.example), concealed) ? [] : [block];
  });
}

function exampleText(blocks: readonly Block[]): string {
  return blocks
    .flatMap((block) => {
      if (block.kind === 'code') return block.chunks.map(({ tokens }) => codeText(tokens));
      if (block.kind !== 'output') return [];
      const goals = block.goals?.focused.flatMap(({ hypotheses, conclusion }) => [...hypotheses, conclusion]) ?? [];
      return [...goals, ...block.messages.map(({ text }) => text)];
    })
    .join('\n');
}
