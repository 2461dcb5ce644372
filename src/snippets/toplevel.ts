import type { Message } from '../checker/types.js';
import type { Span } from '../source/source.js';
import type { Entry } from '../syntax/entries.js';
import type { Phrase } from './evaluate.js';
import { lineEndAt } from '../source/lines.js';

/** The answer to an entry of `code`, worded as Coq's toplevel words it. */
export function toplevelAnswer(code: string, entry: Entry<Phrase>): string {
  return entry.phrases.flatMap((phrase) => phraseAnswer(code, entry.start, phrase)).join('\n');
}

/** `origin` is where the toplevel starts to count characters: the start of what was typed at the prompt. */
export function phraseAnswer(code: string, origin: number, phrase: Omit<Phrase, 'goals'>): string[] {
  const worded = (message: Message): string => {
    const { level, text } = message;
    if (level !== 'error' && level !== 'warning') return text;
    // Coq has folded the text to the full width, so a long first line leaves no room for the label.
    const label = (level === 'error' ? 'Error:' : 'Warning:') + (lineEndAt(text, 0) > 64 ? '\n' : ' ');
    const { start, end } = message.span ?? { start: 0, end: phrase.end - phrase.start };
    return `${pointAt(code, origin, { start: phrase.start + start, end: phrase.start + end })}\n${label}${text}`;
  };
  return [...phrase.messages.map(worded), ...(phrase.printedGoals ? [phrase.printedGoals] : [])];
}

/** Says where a span lies, and quotes its lines: one with carets under it, or several with the rest blotted out. */
function pointAt(code: string, origin: number, { start, end }: Span): string {
  const column = (offset: number): number => Buffer.byteLength(code.slice(origin, offset));
  const before = code.slice(start === 0 ? 0 : code.lastIndexOf('\n', start - 1) + 1, start);
  const marked = code.slice(start, end);
  const after = code.slice(end, lineEndAt(code, end));
  const blot = (width: number): string => (width < 3 ? ' '.repeat(width) : `${'.'.repeat(width - 1)} `);
  const quoted = marked.includes('\n')
    ? blot(before.length) + marked + [...blot(after.length + 1)].reverse().join('')
    : `${before}${marked}${after}\n${before.replace(/[^\t]/gu, ' ')}${marked.replace(/./gsu, '^')}`;
  return `Toplevel input, characters ${column(start)}-${column(end)}:\n${quoted.replace(/^/gm, '> ')}`;
}
