import type { Span } from '../source/source.js';
import { groupEnd, stringValue, type Word } from '../syntax/words.js';
import type { PatternItem } from './types.js';

const oneWord = /^(?:ident|hyp|var|reference|int|integer|natural|int_or_var|nat_or_var|string|preident)$/;
const optional = /^(?!ne_).*_(?:list|list_sep|opt)$|^(?:clause|intropatterns)$/;

/** `words` are those after `Tactic Notation`. */
export function tacticPattern(words: readonly Word[]): (PatternItem & Span)[] {
  const pattern: (PatternItem & Span)[] = [];
  let at = words[0]?.text === '(' ? groupEnd(words, 0) : 0;
  while (at < words.length && words[at]!.text !== ':=') {
    const word = words[at++]!;
    const { start, end, text } = word;
    if (word.kind === 'string') pattern.push({ start, end, keyword: stringValue(word), takes: 'one' });
    else {
      const takes = /^tactic\d?$/.test(text)
        ? 'tactic'
        : oneWord.test(text)
          ? 'one'
          : optional.test(text)
            ? 'any'
            : 'some';
      pattern.push({ start, end, keyword: undefined, takes });
      if (words[at]?.text === '(') at = groupEnd(words, at);
    }
  }
  return pattern;
}

/** `solve_with _ by _`. */
export function tacticNotationLabel(pattern: readonly PatternItem[]): string {
  return pattern.map(({ keyword }) => keyword ?? '_').join(' ');
}

/** Whether the words of one tactic fit a pattern. A bracketed group counts as one word, which no keyword enters. */
export function fitsPattern(pattern: readonly PatternItem[], words: readonly Word[]): boolean {
  const isMissing = ({ keyword }: PatternItem): boolean =>
    keyword !== undefined && !words.some(({ text }) => keyword.startsWith(text));
  if (pattern.some(isMissing)) return false;
  const after = (at: number): number => (/^[([{]$/.test(words[at]!.text) ? groupEnd(words, at) : at + 1);
  // The indices in `words` at which the items so far can end.
  let ends = new Set([0]);
  for (const { keyword, takes } of pattern) {
    const next = new Set<number>();
    for (let at of ends) {
      if (keyword !== undefined) {
        const end = keywordEnd(words, at, keyword);
        if (end !== undefined) next.add(end);
      } else if (takes === 'one') {
        if (words[at] && words[at]!.kind !== 'symbol') next.add(at + 1);
      } else {
        if (takes === 'any') next.add(at);
        while (at < words.length && !next.has((at = after(at)))) next.add(at);
      }
    }
    ends = next;
  }
  return ends.has(words.length);
}

/** A keyword such as `/=` is several words to the lexer. */
function keywordEnd(words: readonly Word[], at: number, keyword: string): number | undefined {
  let text = '';
  while (text.length < keyword.length && at < words.length) text += words[at++]!.text;
  return text === keyword ? at : undefined;
}
