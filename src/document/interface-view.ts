import type { FileSymbols } from '../links/types.js';
import { isStatement } from '../interfaces/privacy.js';
import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';
import { bodySpans, clausesOf } from '../syntax/bodies.js';
import type { Sentence } from '../syntax/outline.js';
import { covers, mergeSpans } from '../syntax/regions.js';
import { note } from './asides.js';
import { dropAttachedComments } from './attached-comments.js';
import { findSecrets, mentionsHidden, type Concealed, type Secrets } from './concealed.js';
import { codeText } from './highlight.js';
import type { LibraryInput } from './input.js';
import type { Library } from './library.js';
import { cutOut, type Part } from './parts.js';
import { targetKey, type Block, type Page, type ProseBlock } from './tree.js';
import { isBracket } from './views.js';

/** What a project offers, without how it does it. */
export interface InterfaceView {
  secrets: Secrets;
  /** For a file that is `shown`. */
  partsOf(library: Library): Part[];
  guide(page: Page): Page;
}

/**
 * `shown` are the files that get a page; the others are implementations behind a `.vi`. If the project's secrets are
 * `known`, some of its files are enough.
 */
export function interfaceView(all: readonly Library[], shown: ReadonlySet<Library>, known?: Secrets): InterfaceView {
  const { secrets, concealed } = findSecrets(all, shown);
  if (known) for (const each of [secrets, ...concealed.values()]) Object.assign(each, known);
  const cuts = new Map([...concealed].map(([library, hidden]) => [library, findCuts(library, hidden)]));
  return {
    secrets,
    partsOf: (library) => visibleParts(library, concealed.get(library)!, cuts.get(library)!),
    guide: (page) => ({
      ...page,
      blocks: page.blocks.map((block) =>
        block.kind === 'prose' ? { ...block, blocks: withoutLeaks(block.blocks, secrets) } : block,
      ),
    }),
  };
}

/** The bodies that must go, by sentence. `concealed` learns of them, and of the sentences that must go whole. */
function findCuts({ input, symbols }: Library, concealed: Concealed): Map<number, Span[]> {
  const cuts = new Map<number, Span[]>();
  for (const sentence of input.parsed.sentences) {
    if (sentence.stepOf || concealed.sentences.has(sentence.index)) continue;
    const cut = cutsFor(input, symbols, sentence, concealed);
    if (cut === 'all') concealed.sentences.add(sentence.index);
    else if (cut.length > 0) {
      cuts.set(sentence.index, cut);
      for (const { name } of sentence.names) concealed.bodiless.add(name);
    }
  }
  return cuts;
}

function visibleParts({ input, parts }: Library, concealed: Concealed, cuts: ReadonlyMap<number, Span[]>): Part[] {
  const spans = mergeSpans(concealed.spans);
  const kept = dropAttachedComments(input.parsed, parts, concealed).flatMap((part): Part[] => {
    const index = part.sentence?.index ?? -1;
    if (part.kind === 'aside' && part.block.kind === 'note' && part.block.tone === 'error') {
      // Coq's message may quote what is hidden.
      return [{ ...part, block: { ...part.block, code: [] } }];
    }
    if (
      part.proof !== undefined ||
      concealed.sentences.has(index) ||
      (part.kind !== 'aside' && covers(spans, part.start))
    )
      return isBracket(part) ? [part.kind === 'begin-details' ? { ...part, summary: '' } : part] : [];
    if (part.kind === 'aside') return part.block.kind === 'note' ? visibleNote(part, part.block, concealed) : [];
    const shown = part.kind === 'prose' ? { ...part, blocks: withoutLeaks(part.blocks, concealed) } : part;
    const pieces = cutOut(shown.kind === 'code' ? { ...shown, state: undefined } : shown, cuts.get(index) ?? []);
    return part.kind === 'code' && part.end === part.sentence.end
      ? [...pieces, ...typeNotes(input, part.sentence, concealed)]
      : pieces;
  });
  return withoutEmptyDetails(kept);
}

/** The summary of a `details` region speaks of its contents, so it goes with the last of them. */
function withoutEmptyDetails(parts: readonly Part[]): Part[] {
  const kept: Part[] = [];
  for (const part of parts) {
    if (part.kind === 'end-details' && kept.at(-1)?.kind === 'begin-details') kept.pop();
    else kept.push(part);
  }
  return kept;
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
  const references = within(symbols.references, sentence);
  const mentions = references.filter(({ target }) => concealed.targets.has(targetKey(target)));
  // Glob data leaves out the names in some commands, such as hints and tactics, so those go by their spelling.
  const spellsHidden = (): boolean => mentionsHidden(blankOut(parsed.source.text, sentence, references), concealed);
  if (!isStatement(sentence) && !sentence.delimits) return mentions.length > 0 || spellsHidden() ? 'all' : [];
  const bodies = bodySpans(parsed, sentence);
  const inBody = mentions.filter(({ start }) => covers(bodies, start));
  if (inBody.length === 0 && !(bodies.length > 0 && spellsHidden())) return [];
  const hasType =
    /^(?:Ltac|Tactic Notation)/.test(command.keyword) ||
    findings?.types.has(sentence.index) ||
    clausesOf(parsed, sentence).every(({ type }) => type.length > 0);
  const mustGo =
    inBody.length === 0 || inBody.some(({ target }) => concealed.targets.get(targetKey(target)) === 'private');
  return hasType || mustGo ? bodies : [];
}

/** Those of `spans`, which are in order, that start inside `outer`. */
function within<T extends Span>(spans: readonly T[], outer: Span): T[] {
  const indexAt = (offset: number): number => lastAtOrBefore(spans, offset - 1, ({ start }) => start) + 1;
  return spans.slice(indexAt(outer.start), indexAt(outer.end));
}

/** The text of `span`, with `_` for each name among `known`. */
function blankOut(text: string, span: Span, known: readonly Span[]): string {
  let blanked = '';
  let from = span.start;
  for (const { start, end } of mergeSpans(known)) {
    if (!/^[\p{L}_][\p{L}\p{N}_'.]*$/u.test(text.slice(start, end))) continue;
    blanked += `${text.slice(from, start)} _ `;
    from = end;
  }
  return blanked + text.slice(from, span.end);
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
function withoutLeaks(blocks: ProseBlock[], secrets: Secrets): ProseBlock[] {
  return blocks.flatMap((block): ProseBlock[] => {
    if (block.kind === 'list') return [{ ...block, items: block.items.map((item) => withoutLeaks(item, secrets)) }];
    if (block.kind === 'quote') return [{ ...block, blocks: withoutLeaks(block.blocks, secrets) }];
    if (block.kind !== 'example') return [block];
    const text = exampleText(block.example);
    const printed = [...text.matchAll(/\bPrint\s+(?:Term\s+|Ltac\s+)?(?:[^\s.]+\.(?=\S))*([^\s.]+)\./g)];
    return mentionsHidden(text, secrets) || printed.some(([, name]) => secrets.bodiless.has(name!)) ? [] : [block];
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
