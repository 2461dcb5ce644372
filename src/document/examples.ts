import { blanksStart, lineEndAt, standsAlone, startsLine } from '../source/lines.js';
import type { Span } from '../source/source.js';
import { blockFlagsAt, flaggedBlocks } from '../syntax/code-blocks.js';
import { splitEntries } from '../syntax/entries.js';
import { lex } from '../syntax/lexer.js';
import { classifyComment } from '../syntax/markup/comments.js';
import type { Flag } from '../syntax/markup/display-flags.js';
import { flagsOf, parseExampleOptions, usualOptions, type ExampleOptions } from '../syntax/markup/example-options.js';
import { commonMargin, outdent } from '../syntax/markup/layout.js';
import type { RawExample } from '../syntax/markup/tree.js';
import { splitSentences } from '../syntax/sentences.js';
import type { Tokens } from '../syntax/tokens.js';
import { displayOf, type Display } from './display.js';
import { colourSpan, type Colouring } from './highlight.js';
import type { EvaluatedExample, EvaluatedPhrase } from './input.js';
import { present } from './presenter.js';
import type { TermPainter } from './terms.js';
import type { Block, Code, Output } from './tree.js';

/** Whole lines of an example, and what Coq said to them. The flags may have emptied either. */
export interface Exchange {
  code: Code;
  outputs: Output[];
  /** What a flag has folded away. */
  state?: Output;
}

export interface Look {
  colouring: Colouring;
  painter: TermPainter;
  /** Whether the reader can call a state up. */
  hasPanel?: boolean;
}

/** A sentence of an example. It has no phrase if Coq did not run it. */
interface Shown extends Span {
  phrase: EvaluatedPhrase | undefined;
  display: Display;
}

/** An example in a comment or a guide. One that was not evaluated is only code. */
export function exampleBlocks(example: RawExample, evaluated: EvaluatedExample | undefined, look: Look): Block[] {
  const parsed = parseExampleOptions(example.options);
  const options = 'options' in parsed ? parsed.options : usualOptions;
  return presentExample(evaluated ?? { code: example.text, phrases: [] }, options, { ...look, hasPanel: true }).flatMap(
    ({ code, outputs, state }): Block[] => [
      ...(code.length > 0 ? [{ kind: 'code' as const, chunks: [{ tokens: code, state }] }] : []),
      ...outputs.map((output) => ({ kind: 'output' as const, ...output })),
    ],
  );
}

/** What the reader sees: lines of code, cut wherever Coq has something to say, with no blank lines around them. */
export function presentExample({ code, phrases }: EvaluatedExample, options: ExampleOptions, look: Look): Exchange[] {
  const { tokens } = lex(code);
  const { sentences, omitted } = readExample(code, tokens, phrases, flagsOf(options));
  const margin = commonMargin(code.split('\n'));
  const exchanges: Exchange[] = [];
  let start = 0;
  const add = (end: number, said: Omit<Exchange, 'code'>): void => {
    const shown = visibleSpans(code, { start, end }, omitted).flatMap((span) =>
      colourSpan(code, tokens, span, look.colouring),
    );
    if (shown.length > 0 || said.outputs.length > 0) exchanges.push({ code: withoutMargin(shown, margin), ...said });
    start = end;
  };
  for (const entry of splitEntries(code, sentences)) {
    const said = presentLine(code, entry.phrases, look);
    if (said.outputs.length > 0 || said.state) add(entry.end, said);
  }
  add(code.length, { outputs: [] });
  return exchanges;
}

/** Of the states that a line passes through, the reader needs the last, and none if its proof has ended. */
function presentLine(code: string, sentences: readonly Shown[], { painter, hasPanel }: Look): Omit<Exchange, 'code'> {
  const last = sentences.at(-1)?.phrase?.goals && sentences.findLast(({ phrase }) => phrase?.hasNewGoals);
  const outputs: Output[] = [];
  let state: Output | undefined;
  for (const sentence of sentences) {
    const { start, end, phrase, display } = sentence;
    if (!phrase) continue;
    const setting = { kind: 'example', withGoals: sentence === last } as const;
    const presented = present(code.slice(start, end), phrase, display, setting, painter);
    if (presented.printed) outputs.push(presented.printed);
    else if (hasPanel) state = presented.state ?? state;
  }
  return { outputs, state };
}

/** The sentences with what their flags say, and the spans that are not shown, in order. */
function readExample(code: string, tokens: Tokens, phrases: readonly EvaluatedPhrase[], ofBlock: readonly Flag[]) {
  // Coq knows better where a phrase ends.
  const others = splitSentences(code, tokens).filter(({ start }) => start >= (phrases.at(-1)?.end ?? 0));
  const spans = [...phrases, ...others];
  const flags = spans.map((): Flag[] => []);
  const omitted: Span[] = [];
  const blocks = flaggedBlocks(code, () => tokens.comments());
  const flagsAt = (offset: number): Flag[] => [...ofBlock, ...blockFlagsAt(blocks, offset)];
  let at = -1;
  for (const token of tokens.comments()) {
    while ((spans[at + 1]?.start ?? Infinity) < token.start) at++;
    const comment = classifyComment(code, token);
    const isFlags = comment.kind === 'flags' && comment.flags.length > 0 && at >= 0;
    if (isFlags) flags[at]!.push(...comment.flags);
    const isMark = comment.kind === 'block' || ('region' in comment && comment.block !== undefined);
    if (isFlags || isMark || !displayOf([], '', flagsAt(token.start)).in) omitted.push(token);
  }
  const sentences = spans.map(({ start, end }, index): Shown => {
    const display = displayOf(flags[index]!, code.slice(start, end), flagsAt(end - 1));
    if (!display.in) omitted.push({ start, end });
    else if (display.fails && /^Fail\s/.test(code.slice(start, end)))
      omitted.push({ start, end: start + 'Fail'.length });
    return { start, end, phrase: phrases[index], display };
  });
  return { sentences, omitted: withTheirBlanks(code, omitted) };
}

/** What is left out takes its lines along if it fills them, and else the blanks on one side. */
function withTheirBlanks(code: string, spans: readonly Span[]): Span[] {
  const joined: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (last && blanksStart(code, start) <= last.end) last.end = Math.max(last.end, end);
    else joined.push({ start, end });
  }
  return joined.map(({ start, end }) => {
    if (standsAlone(code, { start, end })) return { start: blanksStart(code, start), end: lineEndAt(code, end) + 1 };
    if (!startsLine(code, start)) return { start: blanksStart(code, start), end };
    return { start, end: end + /^[ \t]*/.exec(code.slice(end))![0].length };
  });
}

/** What is shown of some lines, without blank lines before it or white space after it. */
function visibleSpans(code: string, lines: Span, omitted: readonly Span[]): Span[] {
  const spans: Span[] = [];
  let from = lines.start;
  for (const { start, end } of [...omitted, { start: lines.end, end: lines.end }]) {
    if (from < Math.min(start, lines.end)) spans.push({ start: from, end: Math.min(start, lines.end) });
    from = Math.max(from, end);
  }
  const textOf = ({ start, end }: Span): string => code.slice(start, end);
  const hasText = (span: Span): boolean => textOf(span).trim() !== '';
  const last = spans.findLastIndex(hasText);
  const leading = spans
    .slice(0, last + 1)
    .map(textOf)
    .join('');
  // The blanks before the first word are its indentation, in whichever span they lie.
  let skipped = leading.lastIndexOf('\n', leading.search(/\S|$/)) + 1;
  return spans.slice(0, last + 1).flatMap((span, index) => {
    const start = Math.min(span.start + skipped, span.end);
    skipped -= start - span.start;
    const end = index === last ? span.start + textOf(span).trimEnd().length : span.end;
    return start < end ? { start, end } : [];
  });
}

/** A line's indentation always lies in one token. */
function withoutMargin(code: Code, margin: number): Code {
  let isAtLineStart = true;
  return code.map((token) => {
    const lines = token.text.split('\n').map((line, at) => (at > 0 || isAtLineStart ? outdent(line, margin) : line));
    if (token.text) isAtLineStart = token.text.endsWith('\n');
    return { ...token, text: lines.join('\n') };
  });
}
