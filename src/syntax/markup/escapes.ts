// coqdoc takes any `$`, `%` or `#` to open an escape, and drops from the page what follows. These signs are also
// prices, percentages, scopes and operators, so a pair is an escape here only if it looks like one.
import { findNext, paragraphEnd, type Reader } from './reader.js';
import type { Inline } from './tree.js';

export type EscapeMark = '$' | '%' | '#';

interface Pair {
  mark: EscapeMark;
  inside: string;
  /** The characters next to the pair; empty at the ends of the comment. */
  before: string;
  after: string;
  end: number;
  spansParagraphs: boolean;
}

const marks = { $: /\$/g, '%': /%/g, '#': /#/g };
const wordCharacter = /[\p{L}\p{N}]/u;
const latexSyntax = /\\[a-zA-Z]|^\s*(?:\\|\}|\{)/;
const htmlSyntax = /<\/?[a-zA-Z][\w-]*(?:\s[^<>]*|\/)?>|^\s*<[a-zA-Z!/]|&#?\w+;|"\s*\/?>\s*$/;

/** Reads the escape that opens at the reader's place, with its twin for the other format if one follows. */
export function readEscape(reader: Reader, mark: EscapeMark): Inline[] | undefined {
  const pair = pairAt(reader, reader.at, mark);
  if (!pair) return undefined;
  const twin = twinOf(reader, pair);
  if (!twin && !isEscape(pair)) return undefined;
  reader.at = (twin ?? pair).end;
  if (twin) return [rawOf(pair), rawOf(twin)];
  // `#[#` is how a bracket is kept from starting code, and it is wanted in every format.
  if (mark === '#' && /^[[\]]+$/.test(pair.inside)) return [{ kind: 'text', text: pair.inside }];
  return [mark === '$' ? { kind: 'math', tex: pair.inside } : rawOf(pair)];
}

function pairAt(reader: Reader, open: number, mark: EscapeMark): Pair | undefined {
  const { text } = reader;
  if (mark === '#' && text[open - 1] === '&') return undefined;
  let close = findNext(reader, marks[mark], open + 1);
  // Inside HTML, `&#` starts a character's number and `##` stands for the sign.
  while (mark === '#' && close < Infinity && (text[close - 1] === '&' || text[close + 1] === '#')) {
    close = findNext(reader, marks[mark], close + (text[close - 1] === '&' ? 1 : 2));
  }
  if (close === Infinity || close === open + 1) return undefined;
  return {
    mark,
    inside: text.slice(open + 1, close),
    before: text.charAt(open - 1),
    after: text.charAt(close + 1),
    end: close + 1,
    spansParagraphs: close > paragraphEnd(reader, open),
  };
}

/** Authors say one thing twice, as in `$\alpha$#&alpha;#`, for each format to show one of the two. */
function twinOf(reader: Reader, pair: Pair): Pair | undefined {
  const isTouching = pair.after !== ' ';
  const open = isTouching ? pair.end : pair.end + 1;
  const mark = reader.text[open];
  if (pair.mark === '#' ? mark !== '$' && mark !== '%' : mark !== '#') return undefined;
  const twin = pairAt(reader, open, mark as EscapeMark);
  if (!twin || pair.spansParagraphs || twin.spansParagraphs) return undefined;
  if (!isTouching && !(isEscape(pair) && isEscape(twin) && (pair.mark === '$' || mark === '$'))) return undefined;
  const html = (pair.mark === '#' ? pair : twin).inside;
  const showsSomething = /<img\b/i.test(html) || html.replace(/<[^<>]*>|&nbsp;/g, '').trim() !== '';
  return showsSomething ? twin : undefined;
}

function rawOf({ mark, inside }: Pair): Inline {
  if (mark === '#') return { kind: 'raw', format: 'html', text: inside.replaceAll('##', '#') };
  return { kind: 'raw', format: 'latex', text: mark === '$' ? `$${inside}$` : inside };
}

function isEscape(pair: Pair): boolean {
  if (pair.mark === '$') return isMath(pair);
  const { mark, inside, before, after, spansParagraphs } = pair;
  // As in `50% of`, `x%nat`, `C# and` or `issue #12`.
  const isSuffix = /[\p{L}\p{N})\]]/u.test(before) && /^[\s\p{L}\p{N}.,;:)]/u.test(inside);
  const startsAsMarkup = (mark === '%' ? /^\s*[\\{}~]/ : /^\s*[<&]/).test(inside);
  if ((mark === '%' ? latexSyntax : htmlSyntax).test(inside)) {
    if (startsAsMarkup) return true;
    // If the second sign looks like the start of an escape, the first is a stray one.
    const opensAnother = mark === '%' ? after === '\\' : after === '<' || after === '&';
    if (!isSuffix && !opensAnother && !/^[\d[]/.test(inside)) return true;
  }
  if (isSuffix || spansParagraphs) return false;
  if (!wordCharacter.test(inside)) return !/^[\s,]|\s$/.test(inside) || inside.trim() === '';
  // Plain words are an escape only if both signs hug them, and neither belongs to a number.
  const touchesNumber = /\s/.test(inside) && (mark === '#' ? /^\d/ : /\d$/).test(inside);
  return !touchesNumber && !/^\s|[\s(]$/.test(inside) && !wordCharacter.test(after) && !(mark === '#' && after === '[');
}

function isMath({ inside, before, after, spansParagraphs }: Pair): boolean {
  if (spansParagraphs) return /^\s*\\begin\b/.test(inside);
  // As in `<$>`, `$5 or $10` and `$HOME/$USER`.
  if (before === '<' && inside.startsWith('>')) return false;
  if (/^\S/.test(inside) && /\s$/.test(inside) && /[\p{L}\p{N}\\({]/u.test(after)) return false;
  if (/\\[a-zA-Z]|[\^{]/.test(inside)) return true;
  if (/^\w/.test(inside) && /[-–/:(]$/.test(inside) && wordCharacter.test(after)) return false;
  // As in `f $ x is the same as g $ y`.
  return !(/^[\s.,;]|\s$/.test(inside) && /(?:^|\s)\p{L}{2,}[\s,.]/u.test(inside));
}
