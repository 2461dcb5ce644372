import { codeText } from '../document/highlight.js';
import type { Source, Span } from '../source/source.js';
import { usualOptions } from '../syntax/markup/example-options.js';
import type { Example, Linker, Woven } from './example.js';

/** A term in running text. `whole` has its markup too, and `inside` is the term itself. */
export function termAt(source: Source, whole: Span, inside: Span): Example {
  const { start, end } = whole;
  const code = source.text.slice(inside.start, inside.end);
  const options = { ...usualOptions, display: 'in' as const };
  return { source, start, end, header: whole, role: 'term', options, code, place: (offset) => inside.start + offset };
}

/** For a host in which a piece of code is one link at most: it leads where the first name in it does. */
export function termText({ exchanges }: Woven, link: Linker | undefined): { text: string; url?: string | undefined } {
  const code = exchanges.flatMap((exchange) => exchange.code);
  const byPreference = [...code.filter(({ style }) => style !== 'notation'), ...code];
  return { text: codeText(code), url: byPreference.map((token) => token.link && link?.(token.link)).find(Boolean) };
}
