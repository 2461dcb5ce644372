import { isLocal, isStatement } from '../interfaces/privacy.js';
import type { Reference } from '../links/types.js';
import { layOut } from '../pretty/layout.js';
import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';
import { bodySpans, clausesOf, mayHaveBody } from '../syntax/bodies.js';
import type { ParsedFile, Sentence } from '../syntax/outline.js';
import { covers, mergeSpans } from '../syntax/regions.js';
import { note } from './asides.js';
import { dropAttachedComments } from './attached-comments.js';
import { concealIn, mentionsHidden, showsHidden, spellsHidden, type Concealed } from './concealed.js';
import { codeText } from './highlight.js';
import type { LibraryInput, Secrets } from './input.js';
import type { Library } from './library.js';
import { cutOut, type Part } from './parts.js';
import { typeIn } from './terms.js';
import type { Block, Code, Output, Page, ProseBlock } from './tree.js';
import { isBracket } from './views.js';

/** What a file offers, without how it does it; and the names whose bodies had to go for what they mention. */
export function interfaceView(
  library: Library,
  secrets: Secrets,
): { parts: Part[]; bodiless: string[]; concealed: Concealed } {
  const { parsed, symbols } = library.input;
  const concealed = concealIn(parsed, symbols.definitions, library.hidden, secrets);
  const cuts = findCuts(library, concealed);
  const bodiless = [...cuts.keys()].flatMap((index) => parsed.sentences[index]!.names.map(({ name }) => name));
  concealed.isBodiless = (name) => bodiless.includes(name) || secrets.isBodiless(name);
  return { parts: visibleParts(library, concealed, cuts), bodiless, concealed };
}

export function guideInInterface(page: Page, secrets: Secrets): Page {
  return {
    ...page,
    blocks: page.blocks.map((block) =>
      block.kind === 'prose' ? { ...block, blocks: withoutLeaks(block.blocks, secrets) } : block,
    ),
  };
}

/** The bodies that must go, by sentence. `concealed` learns of the sentences that must go whole. */
function findCuts({ input }: Library, concealed: Concealed): Map<number, Span[]> {
  const cuts = new Map<number, Span[]>();
  const suspects = new Map<string, boolean>();
  const isSuspect = (name: string): boolean =>
    suspects.get(name) ?? suspects.set(name, spellsHidden(name, concealed)).get(name)!;
  for (const sentence of input.parsed.sentences) {
    if (sentence.stepOf || concealed.sentences.has(sentence.index)) continue;
    const cut = cutsFor(input, sentence, concealed, isSuspect);
    if (cut === 'all') concealed.sentences.add(sentence.index);
    else if (cut.length > 0) cuts.set(sentence.index, cut);
  }
  return cuts;
}

function visibleParts(library: Library, concealed: Concealed, cuts: ReadonlyMap<number, Span[]>): Part[] {
  const { input, parts } = library;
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
    if (part.kind === 'aside')
      return part.block.kind === 'note' && !mentionsHidden(codeText(part.block.code), concealed) ? [part] : [];
    const shown = part.kind === 'prose' ? { ...part, blocks: withoutLeaks(part.blocks, concealed) } : part;
    const pieces = cutOut(shown.kind === 'code' ? { ...shown, state: undefined } : shown, cuts.get(index) ?? []);
    return part.kind === 'code' && part.end === part.sentence.end
      ? [...pieces, ...typeNotes(library, part.sentence, concealed), ...transparencyNotes(part.sentence)]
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
  { parsed, findings, symbols }: LibraryInput,
  sentence: Sentence,
  concealed: Concealed,
  isSuspect: (name: string) => boolean,
): Span[] | 'all' {
  const { module, command } = sentence;
  if (module?.sealedBy) return module.body.length > 0 ? [{ start: module.sealedBy.end, end: sentence.end - 1 }] : [];
  if (!concealed.hasTargets()) return [];
  const references = within(symbols.references, sentence);
  const mentions = references.filter(({ target }) => concealed.secrecyOf(target));
  // Glob data leaves out the names in some commands, such as hints and tactics, so those go by their spelling.
  const namesHidden = (): boolean =>
    hasUncited(parsed, sentence, references, isSuspect) &&
    mentionsHidden(blankOut(parsed.source.text, sentence, references), concealed);
  if (!isStatement(sentence) && !sentence.delimits) return mentions.length > 0 || namesHidden() ? 'all' : [];
  // A public statement that mentions a private name is an error, but a local one is not.
  const isPrivate = ({ target }: Reference): boolean => concealed.secrecyOf(target) === 'private';
  const unstated = isLocal(command) ? bodySpans(parsed, sentence) : [sentence];
  if (mentions.some((each) => isPrivate(each) && !covers(unstated, each.start))) return 'all';
  if (mentions.length === 0 && !(mayHaveBody(sentence) && namesHidden())) return [];
  const bodies = bodySpans(parsed, sentence);
  const inBody = mentions.filter(({ start }) => covers(bodies, start));
  if (inBody.length === 0 && !(bodies.length > 0 && namesHidden())) return [];
  const hasType =
    /^(?:Ltac|Tactic Notation)/.test(command.keyword) ||
    findings?.types.has(sentence.index) ||
    clausesOf(parsed, sentence).every(({ type }) => type.length > 0);
  const mustGo = inBody.length === 0 || inBody.some(isPrivate);
  return hasType || mustGo ? bodies : [];
}

/** Those of `spans`, which are in order, that start inside `outer`. */
function within<T extends Span>(spans: readonly T[], outer: Span): T[] {
  const indexAt = (offset: number): number => lastAtOrBefore(spans, offset - 1, ({ start }) => start) + 1;
  return spans.slice(indexAt(outer.start), indexAt(outer.end));
}

/** A quick test that spares most sentences a closer look: whether a name that `blankOut` leaves is suspect. */
function hasUncited(
  { source, tokens }: ParsedFile,
  sentence: Sentence,
  cited: readonly Span[],
  isSuspect: (name: string) => boolean,
): boolean {
  let next = 0;
  for (let at = sentence.firstToken; at < sentence.endToken; at++) {
    if (tokens.kindAt(at) !== 'name') continue;
    const start = tokens.startAt(at);
    const end = tokens.endAt(at);
    while (next < cited.length && cited[next]!.end <= start) next++;
    const reference = cited[next];
    const isCited = reference?.start === start && reference.end === end;
    if (isCited && cited[next - 1]?.end !== start && cited[next + 1]?.start !== end) continue;
    if ((!isCited && reference && reference.start < end) || isSuspect(source.text.slice(start, end))) return true;
  }
  return false;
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

/** A client can unfold what a proof has built, unless that is opaque. */
function transparencyNotes(sentence: Sentence): Part[] {
  const place = { start: sentence.end, end: sentence.end, sentence };
  return sentence.provedBy?.ending === 'Defined' ? [note(place, 'type', 'Transparent')] : [];
}

function typeNotes({ input, painter }: Library, sentence: Sentence, concealed: Concealed): Part[] {
  const code = (input.findings?.types.get(sentence.index) ?? []).flatMap(({ name, about }) => {
    const type = typeIn(about, painter);
    return showsHidden(type, concealed) ? [] : [{ text: '\n' }, { text: `${name} : ` }, ...type];
  });
  return code.length > 0
    ? [note({ start: sentence.end, end: sentence.end, sentence }, 'type', 'Type', code.slice(1))]
    : [];
}

/** Drops the evaluated examples that show something hidden. */
function withoutLeaks(blocks: ProseBlock[], secrets: Secrets): ProseBlock[] {
  return blocks.flatMap((block): ProseBlock[] => {
    if (block.kind === 'list') return [{ ...block, items: block.items.map((item) => withoutLeaks(item, secrets)) }];
    if (block.kind === 'quote') return [{ ...block, blocks: withoutLeaks(block.blocks, secrets) }];
    if (block.kind !== 'example') return [block];
    const code = exampleCode(block.example);
    const text = codeText(code);
    const printed = [...text.matchAll(/\bPrint\s+(?:Term\s+|Ltac\s+)?(?:[^\s.]+\.(?=\S))*([^\s.]+)\./g)];
    return showsHidden(code, secrets) || printed.some(([, name]) => secrets.isBodiless(name!)) ? [] : [block];
  });
}

/** All that a reader can see of an example, or call up. */
function exampleCode(blocks: readonly Block[]): Code {
  const ofOutput = ({ messages, goals }: Output): Code[] => {
    const all = goals ? [goals.focused, goals.closed, ...goals.waiting.map((each) => each.goals)].flat() : [];
    const terms = all.flatMap(({ hypotheses, conclusion }) => [...hypotheses, ...(conclusion ? [conclusion] : [])]);
    return [...terms, ...messages.map(({ term }) => term)].map((term) => layOut(term));
  };
  const lines = blocks.flatMap((block) => {
    if (block.kind === 'output') return ofOutput(block);
    return block.kind === 'code'
      ? block.chunks.flatMap(({ tokens, state }) => [tokens, ...(state ? ofOutput(state) : [])])
      : [];
  });
  return lines.flatMap((code) => [...code, { text: '\n' }]);
}
