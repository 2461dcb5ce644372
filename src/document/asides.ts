import { blockFlagsAt } from '../syntax/code-blocks.js';
import type { ParsedFile, Sentence } from '../syntax/outline.js';
import { displayOf, usualDisplay, type Display } from './display.js';
import { colourCode } from './highlight.js';
import type { LibraryInput } from './input.js';
import { lineBreaks } from './layout.js';
import { cutOut, type Part, type PartPlace, type SplitFile } from './parts.js';
import { present } from './presenter.js';
import type { TermPainter } from './terms.js';
import type { Code, NoteTone } from './tree.js';

/** Adds what Coq said to the parts: states to call up, answers printed in the text, and notes. */
export function withFindings(input: LibraryInput, split: SplitFile, painter: TermPainter): Part[] {
  const parts: Part[] = [];
  const { findings } = input;
  let failure = findings?.failure;
  const failed = failure && input.parsed.sentences[failure.sentence];
  const addFailure = (at: number): void => {
    parts.push(
      note({ start: at, end: at }, 'error', 'Checking stopped here. What follows is not checked.', failure!.message),
    );
    failure = undefined;
  };

  for (const part of split.parts) {
    // The rejected sentence itself may be hidden.
    if (failure && failed && part.start >= failed.end) addFailure(failed.end);
    if (part.kind !== 'code') {
      parts.push(part);
      continue;
    }
    const { sentence } = part;
    const display = displayInLine(input.parsed, split, sentence);
    const isLast = part.end === sentence.end;
    const said = isLast ? findings?.outputs.get(sentence.index) : undefined;
    const text = said && input.parsed.source.text.slice(sentence.start, sentence.end);
    const setting = { kind: 'source', isInProof: sentence.stepOf !== undefined } as const;
    const { printed, state } = said ? present(text!, said, display, setting, painter) : {};
    if (display.in) {
      part.state = state;
      if (display.fails) parts.push(...withoutFail(part, input.parsed.source.text));
      else parts.push(part);
    }

    const { end, proof, forced } = part;
    if (printed) {
      const block = { kind: 'output', ...printed, proof } as const;
      parts.push({ kind: 'aside', start: end, end, sentence, proof, forced, block });
    }
    const expansion = isLast && display.in && findings?.expansions.get(sentence.index);
    if (expansion) parts.push(note({ start: end, end, sentence, proof, forced }, 'expansion', 'stands for', expansion));
  }
  if (failure) addFailure(input.parsed.source.text.length);
  return parts;
}

/** Of the states that a line passes through, the flags of its block print only the last. */
function displayInLine(file: ParsedFile, split: SplitFile, sentence: Sentence): Display {
  const display = displayAt(file, split, sentence);
  const next = file.sentences[sentence.index + 1];
  const isByBlock = display.pinned && display.in && !split.flags.has(sentence.index);
  const goesOn = isByBlock && next && lineBreaks(file.source.text, { start: sentence.end, end: next.start }) === 0;
  return goesOn ? { ...display, pinned: undefined } : display;
}

export function displayAt(
  { source }: ParsedFile,
  { flags, blocks }: Pick<SplitFile, 'flags' | 'blocks'>,
  { index, start, end }: Sentence,
): Display {
  const own = flags.get(index);
  // Where a comment cuts a sentence, the hidden pieces are gone already, and its output goes with its end.
  const ofBlock = blockFlagsAt(blocks, end - 1);
  if (!own && ofBlock.length === 0) return usualDisplay;
  const display = displayOf(own ?? [], source.text.slice(start, end), ofBlock);
  return blockFlagsAt(blocks, start) === ofBlock ? display : { ...display, in: displayOf(own ?? [], '').in };
}

function withoutFail(part: Extract<Part, { kind: 'code' }>, text: string): Part[] {
  const { start, end } = part.sentence;
  const prefix = /^Fail\b\s*/.exec(text.slice(start, end))?.[0];
  return prefix ? cutOut(part, [{ start, end: start + prefix.length }]) : [part];
}

export function note(
  { start, end, sentence, proof, forced }: PartPlace,
  tone: NoteTone,
  label: string,
  text: string | Code = '',
): Part {
  const code = typeof text !== 'string' ? text : tone === 'error' ? [{ text }] : colourCode(text);
  return { kind: 'aside', start, end, sentence, proof, forced, block: { kind: 'note', tone, label, code } };
}
