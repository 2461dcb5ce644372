import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';
import type { ParsedFile } from './outline.js';

/** A stretch of an author's file. */
export interface Place extends Span {
  file: ParsedFile;
}

/** Text that tsqdoc adds, or the author's own. */
export type Part = string | Place;

/**
 * One sentence of plain Coq, as the checker gets it. Comments are gone and white space is single spaces, so that
 * editing either changes no step. A list of steps is a script.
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
    if (!tokens.isTriviaAt(at)) continue;
    while (at + 1 < tokens.length && tokens.endAt(at) < end && tokens.isTriviaAt(at + 1)) at++;
    if (tokens.endAt(at) === gap + 1 && file.source.text[gap] === ' ') continue;
    copy(run, gap);
    step.text += ' ';
    run = tokens.endAt(at);
  }
  copy(run, end);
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
