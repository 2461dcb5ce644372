import { lastAtOrBefore } from '../source/position.js';
import { savedForms, type Span } from '../source/source.js';
import type { ParsedFile } from './outline.js';
import type { TokenKind } from './tokens.js';

/** A stretch of an author's file. */
export interface Place extends Span {
  file: ParsedFile;
}

/** Text that tsqdoc adds, or the author's own. */
export type Part = string | Place;

/**
 * One sentence of plain Coq, as the checker gets it. Comments are gone and white space is single spaces, so that
 * editing either changes no step. Only a doubtful comment stays, for Coq to judge. Strings and quotations have the
 * bytes that the file has. A list of steps is a script.
 */
export interface Step {
  text: string;
  /** The author's sentence that it stands for. A position in added text is traced to the whole of that. */
  file: ParsedFile;
  sentence: Span;
  /** The runs of `text` that are copied from a file, in order. `at` is where one starts in `text`. */
  copies: (Place & { at: number })[];
}

/** Joins the parts, with nothing between them. A place must start and end between tokens. */
export function composeStep(file: ParsedFile, sentence: Span, parts: readonly Part[]): Step {
  const step: Step = { text: '', file, sentence, copies: [] };
  for (const part of parts) {
    if (typeof part === 'string') step.text += part;
    else appendPlace(step, part);
  }
  return step;
}

function appendPlace(step: Step, { file, start, end }: Place): void {
  const { tokens } = file;
  const copy = (from: number, to: number): void => {
    if (from === to) return;
    step.copies.push({ file, start: from, end: to, at: step.text.length });
    step.text += file.source.text.slice(from, to);
  };
  let run = start;
  for (let at = tokens.indexAt(start); at < tokens.length; at++) {
    const gap = tokens.startAt(at);
    if (gap >= end) break;
    if (isLiteral(tokens.kindAt(at))) {
      for (const [offset, form] of savedFormsIn(file, tokens.at(at))) {
        copy(run, offset);
        step.text += form;
        run = offset + 1;
      }
    }
    if (!tokens.isTriviaAt(at) || (gap > start && tokens.isDoubtfulCommentAt(at))) continue;
    while (at + 1 < tokens.length && tokens.endAt(at) < end && tokens.isTriviaAt(at + 1)) at++;
    if (tokens.endAt(at) === gap + 1 && file.source.text[gap] === ' ') continue;
    copy(run, gap);
    step.text += ' ';
    run = tokens.endAt(at);
  }
  copy(run, end);
}

const isLiteral = (kind: TokenKind): boolean => kind === 'string' || kind === 'quotation';

/** The characters of a literal for which coqc reads other bytes than those of the decoded text. */
function savedFormsIn(file: ParsedFile, { start, end }: Span): [offset: number, form: string][] {
  const { source } = file;
  const suspects = [...source.text.slice(start, end).matchAll(/[\n\x80-\xff]/g)].map(({ index }) => start + index);
  if (suspects.length === 0 || !coqcCanRead(file)) return [];
  const forms = savedForms(source);
  return suspects.flatMap((offset) => (forms.has(offset) ? [[offset, forms.get(offset)!]] : []));
}

const readable = new WeakMap<ParsedFile, boolean>();

/** It cannot read UTF-16, nor Latin-1 outside literals and comments. Such a file is checked as its decoded text. */
function coqcCanRead(file: ParsedFile): boolean {
  const { source, tokens } = file;
  if (!readable.has(file)) {
    const isHarmless = ([offset, form]: [number, string]): boolean =>
      form.startsWith('\r') ||
      tokens.isTriviaAt(tokens.indexAt(offset)) ||
      isLiteral(tokens.kindAt(tokens.indexAt(offset)));
    readable.set(file, !source.encoding.startsWith('utf-16') && [...savedForms(source)].every(isHarmless));
  }
  return readable.get(file)!;
}

/** The step with `text` in place of a span of its own. Coq's marks on the new text are traced to where the span starts. */
export function replaceInStep<S extends Step>(step: S, { start, end }: Span, text: string): S {
  const growth = text.length - (end - start);
  const copies = step.copies.flatMap((copy) => {
    const part = (from: number, to: number, shift = 0): Step['copies'] => {
      const [first, last] = [Math.max(from, copy.at), Math.min(to, copy.at + copy.end - copy.start)];
      const offset = copy.start - copy.at;
      return first < last ? [{ file: copy.file, start: first + offset, end: last + offset, at: first + shift }] : [];
    };
    return [...part(0, start + 1), ...part(end, Infinity, growth)];
  });
  return { ...step, text: step.text.slice(0, start) + text + step.text.slice(end), copies };
}

/** The author's text behind a span of the step's text, or undefined if either end lies in added text. */
export function traceExactly(step: Step, span: Span): Place | undefined {
  const copyAt = (offset: number) => {
    const copy = step.copies[lastAtOrBefore(step.copies, offset, ({ at }) => at)];
    return copy && offset < copy.at + copy.end - copy.start ? copy : undefined;
  };
  // A notation's span takes in the spaces around its symbol, and one of those may stand for a line end or a comment.
  let { start: from, end: to } = span;
  if (to - from > 1 && step.text[from] === ' ' && !copyAt(from)) from++;
  if (to - from > 1 && step.text[to - 1] === ' ' && !copyAt(to - 1)) to--;
  const first = copyAt(from);
  const last = copyAt(Math.max(from, to - 1));
  if (!first || first.file !== last?.file) return undefined;
  const start = first.start + from - first.at;
  const end = last.start + to - last.at;
  return start <= end ? { file: first.file, start, end } : undefined;
}

/** Like `traceExactly`, but falls back on the whole sentence. */
export function trace(step: Step, span: Span | undefined): Place {
  return (span && traceExactly(step, span)) ?? { file: step.file, start: step.sentence.start, end: step.sentence.end };
}

/** The file that a list of sentences makes: glob offsets count its bytes. */
export function scriptText(sentences: readonly string[]): string {
  return sentences.map((sentence) => `${sentence}\n`).join('');
}
