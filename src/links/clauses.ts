import { endOfText } from '../source/position.js';
import type { Span } from '../source/source.js';
import { bracketStep, type Word } from '../syntax/words.js';

/* The patterns of a term: those of `match`, of `let '(x, y)` and of `if … is`. A glob has no line for their variables. */

/** The text in which the variables of one pattern are bound. */
export interface Clause extends Span {
  /** The names in the pattern, constructors included, each where it first stands. */
  names: Map<string, Span>;
}

/** The inside of a bracket or of a `match`. */
interface Frame {
  kind: 'bracket' | 'match';
  /** A `match` has passed its `with`. */
  hasClauses: boolean;
  /** The clauses that end with the frame, or at its next `|`. */
  open: Clause[];
  /** The constructs that wait for a word, as a `let` does for `in`. The latest is last. */
  waiting: Waiting[];
}

interface Waiting {
  word: string;
  /** How many clauses were open when it began. Those that open inside it end with that word. */
  height: number;
  /** That of a `let`, which starts after its word. */
  clause?: Clause;
}

const awaited = new Map([
  ['let', 'in'],
  ['if', 'else'],
  ...['forall', 'exists', '∀', '∃', 'λ'].map((word): [string, string] => [word, ',']),
  ...['←', '<-'].map((word): [string, string] => [word, ';']),
]);

/** A quick test that spares most sentences a closer look. */
export const mayHavePattern = (text: string): boolean => /\bmatch\b|\blet\s*[':]|\sis\s/.test(text);

export function clausesIn(words: readonly Word[]): Clause[] {
  const clauses: Clause[] = [];
  const frames = [newFrame('bracket')];
  let pattern: Clause | undefined;
  const begin = (start: number): Clause => {
    pattern = { start, end: endOfText, names: new Map() };
    clauses.push(pattern);
    return pattern;
  };
  const close = ({ open }: Frame, end: number, height = 0): void => {
    for (const clause of open.splice(height)) clause.end = end;
  };

  words.forEach((word, at) => {
    const { text, start, end } = word;
    const frame = frames.at(-1)!;
    const next = words[at + 1]?.text;
    if (pattern) {
      if (/^(?:=>|:=|then|end)$/.test(text)) pattern = undefined;
      else if (word.kind === 'name' && !pattern.names.has(text)) pattern.names.set(text, word);
      if (text !== 'end') return;
    }
    if (bracketStep(word) > 0) frames.push(newFrame('bracket'));
    // The patterns of Ltac's `match goal` use the variables that they name.
    else if (/^(?:lazy|multi)?match$/.test(text)) {
      frames.push(newFrame(text === 'match' && next !== 'goal' && next !== 'reverse' ? 'match' : 'bracket'));
    } else if (text === 'end' || (bracketStep(word) < 0 && frame.kind === 'bracket')) {
      if (frames.length > 1) close(frames.pop()!, start);
    } else if (frame.kind === 'match' && (frame.hasClauses ? isSingleBar(words, at) : text === 'with')) {
      close(frame, start);
      frame.hasClauses = true;
      frame.open.push(begin(start));
    } else if (awaited.has(text)) {
      const clause = text === 'let' && (next === "'" || next === ':') ? begin(endOfText) : undefined;
      frame.waiting.push({ word: awaited.get(text)!, height: frame.open.length, clause });
    } else if (text === frame.waiting.at(-1)?.word) {
      const { height, clause } = frame.waiting.pop()!;
      close(frame, start, height);
      if (clause) frame.open.push(Object.assign(clause, { start: end }));
    } else if (text === 'is' && frame.waiting.at(-1)?.word === 'else') frame.open.push(begin(start));
    // The next item of a tuple, a list or a record.
    else if (
      frame.kind === 'bracket' &&
      (text === ',' || (text === ';' && next !== ';' && words[at - 1]?.text !== ';'))
    )
      close(frame, start);
  });
  return clauses;
}

const newFrame = (kind: Frame['kind']): Frame => ({ kind, hasClauses: false, open: [], waiting: [] });

/** Unlike those of `||` and `|>`. */
export function isSingleBar(words: readonly Word[], at: number): boolean {
  const { text, start, end } = words[at]!;
  const [before, after] = [words[at - 1], words[at + 1]];
  const isJoined =
    (before?.text === '|' && before.end === start) || (after?.start === end && /^[|>]$/.test(after.text));
  return text === '|' && !isJoined;
}

export const holds = ({ start, end }: Span, offset: number): boolean => start <= offset && offset < end;
