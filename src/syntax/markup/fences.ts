import type { Source, Span } from '../../source/source.js';
import type { Prose } from './tree.js';

/**
 * The block for a fence whose opening line ends in `info`. An example holds the source's own text at `span`, so that
 * Coq's positions can be traced back; any other language holds `shown`, which has lost its margin.
 */
export function fencedBlock(source: Source, info: string, span: Span, shown: string): Prose {
  const language = /^[^\s,{]*/.exec(info.trim())![0];
  if (!/^(?:coq|rocq)$/i.test(language)) return { kind: 'verbatim-block', text: shown, ...(language && { language }) };
  const options = info.trim().slice(language.length).replace(/^,/, '').trim();
  return { kind: 'example', example: { ...span, text: source.text.slice(span.start, span.end), options } };
}
