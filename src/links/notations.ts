import type { Span } from '../source/source.js';
import { commentEnd, nameEnd } from '../syntax/lexer.js';
import { outerIndices, stringValue, type Word } from '../syntax/words.js';

/*
 * A glob calls a notation `:entry:scope:pattern`. The pattern's items are joined by `_`: `x` for an argument, and
 * a symbol in quotes, with its own quotes doubled. So `a ++ b` in `list_scope` is `::list_scope:x_'++'_x`.
 */

const patternItem = /'((?:[^']|'')+)'|x/g;

/** The symbols of a notation, with undefined for each argument. */
function patternOf(name: string): (string | undefined)[] {
  const pattern = name.replace(/^:[^:]*:[^:]*:/, '');
  return Array.from(pattern.matchAll(patternItem), (item) => item[1]?.replaceAll("''", "'"));
}

/** `_ ++ _`. */
export function notationLabel(name: string): string {
  return patternOf(name)
    .map((symbol) => symbol ?? '_')
    .join(' ');
}

/** The symbols of a notation, longest first. */
export function notationSymbols(name: string): string[] {
  const symbols = patternOf(name).filter((symbol) => symbol !== undefined);
  return [...new Set(symbols)].sort((a, b) => b.length - a.length);
}

/** The name that a glob gives to what `Notation "…" := …` or `Infix "…" := …` defines; `words` follow the keyword. */
export function notationName(keyword: string, words: readonly Word[]): string {
  const written = stringValue(words[0]!).trim().split(/\s+/);
  const quote = (symbol: string): string => `'${symbol.replace(/^'(.+)'$/, '$1').replaceAll("'", "''")}'`;
  const items = written.map((item) => (keyword !== 'Infix' && nameEnd(item, 0) === item.length ? 'x' : quote(item)));
  const hasScope = words.at(-2)?.text === ':' && outerIndices(words).includes(words.length - 2);
  const custom = words.findIndex(({ text }, at) => text === 'custom' && words[at - 1]?.text === 'in');
  const entry = custom < 0 ? '' : (words[custom + 1]?.text ?? '');
  const pattern = keyword === 'Infix' ? ['x', ...items, 'x'] : items;
  return `:${entry}:${hasScope ? words.at(-1)!.text : ''}:${pattern.join('_')}`;
}

/** A glob cites all that lies between two arguments, with spaces, comments and parentheses. This finds the symbols. */
export function symbolSpans(text: string, { start, end }: Span, symbols: readonly string[]): Span[] {
  const spans: Span[] = [];
  for (let at = start; at < end;) {
    if (text[at] === ' ') at++;
    else if (text[at] === '(' && text[at + 1] === '*') {
      const after = commentEnd(text, at);
      at = after < 0 ? end : after;
    } else {
      const symbol = symbolAt(text, at, end, symbols);
      if (symbol) spans.push({ start: at, end: at + symbol.length });
      at += symbol?.length ?? 1;
    }
  }
  return spans;
}

function symbolAt(text: string, at: number, end: number, symbols: readonly string[]): string | undefined {
  for (const symbol of symbols) if (at + symbol.length <= end && text.startsWith(symbol, at)) return symbol;
  return undefined;
}
