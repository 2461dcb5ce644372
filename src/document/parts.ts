import type { Diagnostic } from '../source/diagnostic.js';
import { lastAtOrBefore, warningAt } from '../source/position.js';
import type { Span } from '../source/source.js';
import { blockFlagsAt, flaggedBlocks, type FlaggedBlock } from '../syntax/code-blocks.js';
import { findBoxes, type Box } from '../syntax/markup/boxes.js';
import { hasGlossary } from '../syntax/markup/glossary.js';
import { classifyComment, type Comment } from '../syntax/markup/comments.js';
import type { Flag } from '../syntax/markup/display-flags.js';
import { sentenceAt, type ParsedFile, type Sentence } from '../syntax/outline.js';
import { covers, findRegions, mergeSpans } from '../syntax/regions.js';
import type { Token } from '../syntax/tokens.js';
import { displayOf } from './display.js';
import type { WrittenProse } from './input.js';
import { withRule, type PrintingTable } from './printing.js';
import type { Block, Code, Entry, Output, ProseBlock, Text } from './tree.js';

/** A file as a flat list, which is what a view filters. White space between parts is not a part. */
export type Part = PartPlace &
  (
    | CodeContent
    /** An ordinary comment between sentences, or a `remark` beside its line. */
    | { kind: 'comment'; printing: PrintingTable; remark?: Text }
    /** A box is about all that follows it, and not about the next declaration. */
    | { kind: 'prose'; blocks: ProseBlock[]; isBox?: boolean }
    /** A block that goes after the line on which its sentence ends. Its span is empty. `entries` have anchors in it. */
    | { kind: 'aside'; block: Extract<Block, { kind: 'output' | 'note' | 'details' }>; entries?: Entry[] }
    | { kind: 'begin-details'; summary: string }
    | { kind: 'end-details' }
  );

interface CodeContent {
  /** A sentence, or a piece of one that a comment has cut. */
  kind: 'code';
  sentence: Sentence;
  printing: PrintingTable;
  state?: Output;
  /** Filled in when a view first shows it. */
  tokens?: Code;
}

export interface PartPlace extends Span {
  /** The sentence that it is in, or that an aside is about. */
  sentence?: Sentence | undefined;
  /** The number of the proof that it is in. */
  proof?: number | undefined;
  /** It is in a `show` or `details` region, which `-g` and `-l` leave whole. */
  forced?: boolean;
}

export interface Splitting {
  printing: PrintingTable;
  keepsComments: boolean;
  /** For a caller who needs no parts of code. */
  skipsCode?: boolean;
  /** False under `--safe`, since a rule is raw HTML or LaTeX. Its token is then shown as typed. */
  allowsRules: boolean;
  readProse(prose: WrittenProse, printing: PrintingTable): ProseBlock[];
}

export interface SplitFile {
  /** Without what is hidden, but for the mark of a `details` region that reaches out of one. */
  parts: Part[];
  /** The `hide` regions, and the code of the blocks that show nothing. */
  hidden: Span[];
  blocks: FlaggedBlock[];
  /** The flags of comments such as `(* .unfold *)`, by the index of their sentence. */
  flags: Map<number, Flag[]>;
  /** The rules in force at the end. As in coqdoc, they carry over to the next file. */
  printing: PrintingTable;
  diagnostics: Diagnostic[];
}

export function splitIntoParts(file: ParsedFile, splitting: Splitting): SplitFile {
  const { source, sentences, tokens } = file;
  const [hide, show, details] = (['hide', 'show', 'details'] as const).map((name) => findRegions(file, name));
  const forced = mergeSpans([...show!.spans, ...details!.spans]);
  const diagnostics = [hide!, show!, details!].flatMap((regions) => regions.diagnostics);
  const blocks = flaggedBlocks(source.text, () => tokens.comments());
  const boxes = source.text.includes('******') ? findBoxes(source.text, tokens.comments()) : undefined;
  const split: SplitFile = {
    parts: [],
    hidden: mergeSpans([...hide!.spans, ...hiddenByFlags(file, blocks)]),
    blocks,
    flags: new Map(),
    printing: splitting.printing,
    diagnostics,
  };
  const proofNumbers = new Map(file.proofs.map((proof, number) => [proof, number]));

  /** `before` and `after` are the sentences around a part; they are the same for a part inside one. */
  const place = ({ start, end }: Span, before: Sentence | undefined, after: Sentence | undefined): PartPlace => {
    const proof = after?.stepOf && (before?.stepOf === after.stepOf || before?.provedBy) ? after.stepOf : undefined;
    const sentence = before === after ? before : undefined;
    return { start, end, sentence, proof: proof && proofNumbers.get(proof), forced: covers(forced, start) };
  };
  const add = (part: Part): void => void (covers(split.hidden, part.start) || split.parts.push(part));
  const addCode = (sentence: Sentence, first: number, end: number): void => {
    if (splitting.skipsCode) return;
    while (first < end && tokens.kindAt(first) === 'space') first++;
    while (first < end && tokens.kindAt(end - 1) === 'space') end--;
    if (first === end) return;
    const span = { start: tokens.startAt(first), end: tokens.endAt(end - 1) };
    const { proof, forced } = place(span, sentence, sentence);
    // Every field is spelled out: after a spread, V8 gives each part a shape of its own, and all later stages slow down.
    add({
      kind: 'code',
      start: span.start,
      end: span.end,
      sentence,
      proof,
      forced,
      printing: split.printing,
      state: undefined,
      tokens: undefined,
    });
  };

  /** A `details` region that begins in hiding is shown only if something in it is. */
  const dropHiddenBegin = (): boolean => {
    const last = split.parts.at(-1);
    return last?.kind === 'begin-details' && covers(split.hidden, last.start) && !!split.parts.pop();
  };

  const meaningOf = (token: Token, before: Sentence | undefined): Comment => {
    const comment = classifyComment(source.text, token);
    const problems = 'block' in comment ? comment.block?.problems : 'problems' in comment ? comment.problems : [];
    for (const problem of problems ?? []) diagnostics.push(warningAt(source, problem, problem.message));
    if (comment.kind !== 'flags') return comment;
    return comment.flags.length === 0 || !before ? { kind: 'plain' } : comment;
  };
  const addComment = (
    token: Token,
    comment: Comment,
    before: Sentence | undefined,
    after: Sentence | undefined,
  ): void => {
    if (comment.kind === 'printing') {
      split.printing = withRule(split.printing, comment.token, splitting.allowsRules ? comment.rule : undefined);
    }
    const isHidden = covers(split.hidden, token.start);
    const isDetailsMark = 'region' in comment && comment.region === 'details';
    // A `details` region may reach into a `hide` region, or out of one.
    if (isHidden && !isDetailsMark) return;
    const { start, end, sentence, proof, forced } = place(token, before, after);
    const { printing } = split;
    if (comment.kind === 'plain') {
      const isShown = splitting.keepsComments && displayOf([], '', blockFlagsAt(blocks, start)).in;
      if (isShown) add({ kind: 'comment', start, end, sentence, proof, forced, printing });
    } else if (comment.kind === 'flags') {
      split.flags.set(before!.index, [...(split.flags.get(before!.index) ?? []), ...comment.flags]);
    } else if ('body' in comment) {
      const blocks = splitting.readProse(comment, printing);
      const [only, other] = blocks;
      if (comment.kind === 'remark' && only?.kind === 'paragraph' && !other)
        add({ kind: 'comment', start, end, sentence, proof, forced, printing, remark: only.content });
      else add({ kind: 'prose', start, end, sentence, proof, forced, blocks });
    } else if (isDetailsMark && comment.kind === 'begin') {
      const summary = isHidden ? '' : comment.argument;
      split.parts.push({ kind: 'begin-details', start, end, sentence, proof, forced, summary });
    } else if (isDetailsMark && !dropHiddenBegin()) {
      split.parts.push({ kind: 'end-details', start, end, sentence, proof, forced });
    }
  };

  /** Where ordinary comments are left out, a box is prose only if it is plainly meant as documentation. */
  const addBox = (box: Box, before: Sentence | undefined, after: Sentence | undefined): boolean => {
    const { start, end, proof, forced } = place(box, before, after);
    const isProse = box.isMarkdown || (proof === undefined && (splitting.keepsComments || hasGlossary(box.text)));
    if (!isProse || covers(split.hidden, start)) return false;
    add({ kind: 'prose', start, end, proof, forced, blocks: splitting.readProse(box, split.printing), isBox: true });
    return true;
  };

  let at = 0;
  for (let index = 0; index <= sentences.length; index++) {
    const previous = sentences[index - 1];
    const sentence = sentences[index];
    for (; at < (sentence?.firstToken ?? tokens.length); at++) {
      if (tokens.kindAt(at) !== 'comment') continue;
      const box = boxes?.get(tokens.startAt(at));
      if (box && addBox(box, previous, sentence)) at = tokens.indexAt(box.end - 1);
      else addComment(tokens.at(at), meaningOf(tokens.at(at), previous), previous, sentence);
    }
    if (!sentence) break;
    let pieceStart = at;
    for (; at < sentence.endToken; at++) {
      const comment = tokens.kindAt(at) === 'comment' ? meaningOf(tokens.at(at), sentence) : undefined;
      if (!comment || (comment.kind === 'plain' && splitting.keepsComments)) continue;
      addCode(sentence, pieceStart, at);
      addComment(tokens.at(at), comment, sentence, sentence);
      pieceStart = at + 1;
    }
    addCode(sentence, pieceStart, at);
  }
  while (dropHiddenBegin());
  return split;
}

/** A sentence's own flags may show it in a block that shows nothing else. */
function hiddenByFlags(file: ParsedFile, blocks: readonly FlaggedBlock[]): Span[] {
  const { source, tokens } = file;
  return blocks.flatMap(({ start, end, flags }) => {
    const showsAny = (own: readonly Flag[], sentence = ''): boolean => {
      const display = displayOf(own, sentence, flags);
      return display.in || display.hyps || display.ccls || display.messages;
    };
    if (showsAny([])) return [];
    const spans = [{ start, end }];
    for (const token of tokens.slice(tokens.indexAt(start), tokens.indexAt(end))) {
      const comment = token.kind === 'comment' ? classifyComment(source.text, token) : undefined;
      const sentence = comment?.kind === 'flags' && sentenceAt(file, token.start);
      if (
        !sentence ||
        sentence.start < start ||
        !showsAny(comment.flags, source.text.slice(sentence.start, sentence.end))
      )
        continue;
      spans.at(-1)!.end = sentence.start;
      spans.push({ start: Math.max(token.end, sentence.end), end });
    }
    return spans.filter((span) => span.start < span.end);
  });
}

/** What is left of a part outside some spans, which are in order and do not overlap. */
export function cutOut(part: Part, all: readonly Span[]): Part[] {
  const spans = all.slice(
    lastAtOrBefore(all, part.start, ({ end }) => end) + 1,
    lastAtOrBefore(all, part.end - 1, ({ start }) => start) + 1,
  );
  if (part.kind === 'aside' || spans.length === 0) return [part];
  if (part.kind !== 'code') return [];
  return [{ start: 0, end: 0 }, ...spans]
    .map(({ end }, index) => ({
      start: Math.max(part.start, end),
      end: Math.min(part.end, spans[index]?.start ?? Infinity),
    }))
    .filter(({ start, end }) => start < end)
    .map((span) => ({ ...part, ...span, tokens: undefined, state: span.end === part.end ? part.state : undefined }));
}
