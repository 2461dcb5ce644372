import type { Message } from '../checker/types.js';
import { colourSpan } from '../document/highlight.js';
import type { Code } from '../document/tree.js';
import type { FileSymbols } from '../links/types.js';
import { proofEnds } from '../syntax/keywords.js';
import { lex, nameEnd } from '../syntax/lexer.js';
import { showsAnswers, showsPhrases, type ExampleOptions } from '../syntax/markup/example-options.js';
import { commonMargin, outdent } from '../syntax/markup/layout.js';
import { splitEntries } from './entries.js';
import type { Phrase } from './evaluate.js';
import type { Exchange, Reply } from './example.js';
import { lineEndAt } from './lines.js';

/** Code with what Coq made of it. Offsets count in `code`. */
export interface Transcript {
  code: string;
  phrases: Phrase[];
  symbols?: FileSymbols;
}

/** What the reader sees: lines of code, cut wherever Coq has something to say, with no blank lines around them. */
export function present({ code, phrases, symbols }: Transcript, options: ExampleOptions): Exchange[] {
  const { tokens } = lex(code);
  const margin = commonMargin(code.split('\n'));
  const exchanges: Exchange[] = [];
  let start = 0;
  const add = (end: number, replies: Reply[]): void => {
    const lines = code.slice(start, end);
    const firstLine = lines.lastIndexOf('\n', lines.search(/\S|$/)) + 1;
    const span = { start: start + firstLine, end: start + lines.trimEnd().length };
    const shown = showsPhrases(options) && span.start < span.end ? colourSpan(code, tokens, span, { symbols }) : [];
    if (shown.length > 0 || replies.length > 0) exchanges.push({ code: withoutMargin(shown, margin), replies });
    start = end;
  };
  for (const entry of showsAnswers(options) ? splitEntries(code, phrases) : []) {
    const replies = entry.phrases.flatMap(({ messages }) => messages.map(replyOf));
    // Of the states that a line passes through, the reader needs the last. After `Qed` there is none.
    const goals = entry.phrases.findLast(
      ({ printedGoals, start }) => printedGoals || endsProof(code, start),
    )?.printedGoals;
    if (goals) replies.push({ kind: 'goals', text: goals });
    if (replies.length > 0) add(entry.end, replies);
  }
  add(code.length, []);
  return exchanges.map(({ code, replies }) => ({ code, replies: replies.map(tidy).filter(({ text }) => text) }));
}

const endsProof = (code: string, start: number): boolean => proofEnds.has(code.slice(start, nameEnd(code, start)));

/** A line's indentation always lies in one token, after the line end before it. */
function withoutMargin(code: Code, margin: number): Code {
  const first = code.findIndex(({ text }) => text);
  return code.map((token, index) => {
    const lines = token.text.split('\n').map((line, at) => (at > 0 || index === first ? outdent(line, margin) : line));
    return { ...token, text: lines.join('\n') };
  });
}

export function replyOf({ level, text }: Message): Reply {
  if (level !== 'error' && level !== 'warning') return { kind: 'message', text };
  // Coq has folded the text to the full width, so a long first line leaves no room for the label.
  const gap = lineEndAt(text, 0) > 64 ? '\n' : ' ';
  return { kind: level, text: `${level === 'error' ? 'Error' : 'Warning'}:${gap}${text}` };
}

/** Coq pads the line that stands for an empty context. */
function tidy({ kind, text }: Reply): Reply {
  const lines = text.split('\n').map((line) => line.trimEnd());
  return { kind, text: lines.join('\n').replace(/^\n+/, '').trimEnd() };
}

export const replyText = (replies: readonly Reply[]): string => replies.map(({ text }) => text).join('\n');
