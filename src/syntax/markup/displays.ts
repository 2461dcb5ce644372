// Code that is set off by its indentation alone, as in the sources of Software Foundations.
import { columnAfter, dedent, indentationOf } from './layout.js';
import { paragraphEnd, type Reader } from './reader.js';
import type { Prose } from './tree.js';

const bar = /^\s*-{4,}/;
const codeSign =
  /:=|[-=]>|<-|(?:^|\s)(?:[=|:+*<>]|[<>=]=|\/\\|\\\/)(?:\s|$)|[{};]\s*$|^\s*(?:forall|exists|match|end|fun|Proof|Qed)\b/;
const englishWord = /(?<![\w.'])(?:the|an|is|are|we|that|of|to|and|this|it|be|by|for|which|you)(?![\w'(])/gi;
const markup =
  /[$#]|%\S[^%]*%|<<|\[\[\s*$|```|https?:|(?:^|\s)_\w[^_]*\w_(?!\w)|^\s*(?:- |\*+ |\d+[.)] |\[[^\]]*\][:,.]? [a-z]+ )/m;
const longest = 5000;

/**
 * Reads the paragraph at the reader's place as code, if it looks like code, has no markup, and all of it is set in by two
 * columns from `margin`, which is that of the text above. `lineStart` is where its first line starts.
 */
export function readDisplay(reader: Reader, lineStart: number, margin: number): Prose | undefined {
  const end = paragraphEnd(reader);
  if (end - lineStart > longest) return undefined;
  const text = reader.text.slice(lineStart, end).trimEnd();
  const lines = text.split('\n');
  if (lines.some((line) => columnAfter(indentationOf(line)) < margin + 2)) return undefined;
  const isRule = lines.length > 1 && lines.some((line) => bar.test(line));
  const withoutComments = text.replace(/\(\*[^]*?\*\)|"[^"]*"/g, '');
  const isCode =
    3 * lines.filter((line) => codeSign.test(line)).length >= lines.length && !/^\s*\[[^]*\][.,]?$/.test(text);
  const isEnglish = (withoutComments.match(englishWord)?.length ?? 0) > lines.length / 2;
  if (!(isRule || isCode) || isEnglish || markup.test(text) || (reader.dropComments && text.includes('(*')))
    return undefined;
  reader.at = lineStart + text.length;
  return { kind: 'code-block', code: { text: dedent(text) } };
}
