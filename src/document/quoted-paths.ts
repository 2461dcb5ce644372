// What the paths of Alectryon's roles `mref` and `mquote` find in a file, as `.s(induction).g#2.h#IH` does.
import { hypothesisNames } from '../answers/bound.js';
import { layOut, lineOf } from '../pretty/layout.js';
import { readDottedFlag } from '../syntax/markup/display-flags.js';
import { matches } from './display.js';
import { colourCode } from './highlight.js';
import type { LibraryInput } from './input.js';
import { partsOf } from './presenter.js';
import type { TermPainter } from './terms.js';
import type { Code } from './tree.js';

/** The sentence, or the part of Coq's output for it. As in Alectryon, a path that names no goal means the first. */
export function quotePath(written: string, { parsed, findings }: LibraryInput, painter: TermPainter): Code | undefined {
  const [, own = '', detail] = /^(?:\.io#[^.]+)?(.*?)(?:\.(name|type|body))?$/s.exec(written)!;
  const read = readDottedFlag(own);
  const path = 'flags' in read && typeof read.flags[0] === 'object' ? read.flags[0].path : undefined;
  if (!path?.s) return undefined;
  const textOf = ({ start, end }: { start: number; end: number }) =>
    parsed.source.text.slice(start, end).replace(/\s+/g, ' ');
  const sentence = parsed.sentences.find((each) => matches(path.s, [textOf(each)]));
  if (!sentence) return undefined;
  const said = findings?.outputs.get(sentence.index);
  if (path.msg !== undefined) {
    const message = said?.messages.find(({ text }) => matches(path.msg, [text.replace(/\s+/g, ' ').trim()]));
    return message && layOut(painter.message(message));
  }
  if (path.g === undefined && path.h === undefined && path.ccl === undefined) return colourCode(textOf(sentence));
  const goal = said?.goals?.focused.find(({ name = '', conclusion }, at) =>
    matches(path.g, path.g?.kind === 'name' ? [name, `${at + 1}`] : [lineOf(conclusion)]),
  );
  if (!goal || !path.h)
    return goal && (detail === 'name' ? [{ text: goal.name ?? '' }] : layOut(painter.term(goal.conclusion)));
  const hypothesis = goal.hypotheses.find((each) =>
    matches(path.h, path.h!.kind === 'name' ? hypothesisNames(each) : partsOf(each)),
  );
  if (!hypothesis || !detail) return hypothesis && layOut(painter.term(hypothesis));
  const parts = partsOf(hypothesis);
  const text = { name: hypothesisNames(hypothesis).join(', '), type: parts.at(-1), body: parts.at(-2) }[detail];
  return text === undefined ? undefined : colourCode(text.trim());
}
