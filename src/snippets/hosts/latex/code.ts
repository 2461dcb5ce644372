// Code and answers as the macros of templates/paper/woven.tex take them. Nothing here holds a line end.
import { codeText } from '../../../document/highlight.js';
import type { Code, CodeToken } from '../../../document/tree.js';
import {
  characterArguments,
  escapeTypewriter,
  escapeUrl,
  replaceUnicode,
  type Unmapped,
} from '../../../render/latex/escape.js';
import { breakable, joinTokens } from '../../../render/latex/layout.js';
import type { Linker } from '../../example.js';
import { inkOf } from '../../palette.js';
import { withoutComments } from './arguments.js';
import type { Setup } from './setup.js';

export interface Typesetting {
  link: Linker | undefined;
  unmapped: Unmapped;
  characters: Setup['characters'];
}

/** LaTeX itself defines many of these, often for another font encoding, so a definition says nothing of the author. */
const maybeLatexs =
  /^[\u00a0-\u02ff\u1e00-\u1eff\u2000-\u205f\u20a0-\u20bf\u2103\u2116-\u212e\u2190-\u2193\u2329\u232a\u2422\u2423\u25e6\u25ef\u266a\u27e8\u27e9\u3008\u3009\ufb00-\ufb06]/;
const twoColumns = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/u;
const cluster = /(\P{M}\p{M}{1,4}|[^\t -~])/u;

/** The author's own definition, if there is one, and else tsqdoc's. */
function writeCharacter(
  character: string,
  { unmapped, characters }: Typesetting,
): { latex: string; isMissing: boolean } {
  const own = characters.get(character);
  const usual = escapeTypewriter(character, own ? new Set() : unmapped);
  const isMissing = !own && usual.startsWith('\\fbox');
  const defers =
    [...character].length === 1 && character > '\u009f' && (own || isMissing || !maybeLatexs.test(character));
  const latex = defers ? `\\tsqOwn${characterArguments(character)}{${usual}}` : usual;
  return { latex: own?.needsMath ? `\\ensuremath{${latex}}` : latex, isMissing };
}

/** Unlike `~`, a control space lets a long line break. */
const writeAscii = (text: string): string =>
  text
    .split(' ')
    .map((word) => escapeTypewriter(word, new Set()).replace(/\{\\char(\d+)\}/g, '\\tsqSign{$1}'))
    .join('\\ ');

/** One line. With `keepsColumns`, each character is as wide as a letter, though it may lean into the spaces beside it. */
export function writeTokens(tokens: Code, typesetting: Typesetting, { keepsColumns = true } = {}): string {
  const line = codeText(tokens);
  let offset = 0;
  const escape = (text: string): string =>
    text
      .split(cluster)
      .map((piece, index) => {
        const around = (line[offset - 1] ?? ' ') + (line[(offset += piece.length)] ?? ' ');
        if (index % 2 === 0) return writeAscii(piece);
        const { latex, isMissing } = writeCharacter(piece, typesetting);
        if (!keepsColumns || isMissing || latex === '{}') return latex;
        const columns = twoColumns.test(piece) ? 2 : 1;
        return `\\tsqColumns{${columns}}{${around === '  ' ? columns + 0.7 : columns + 0.2}}{${latex}}`;
      })
      .join('');
  const writeToken = ({ text, style, link: target, printing }: CodeToken): string => {
    const end = offset + text.length;
    const rule = printing?.latex && `{${replaceUnicode(withoutComments(printing.latex), typesetting.unmapped)}}`;
    const shown = rule || breakable(text, escape);
    offset = end;
    const ink = inkOf(style);
    const latex = ink ? `\\tsqInk{${ink}}{${shown}}` : shown;
    const url = target && typesetting.link?.(target);
    return url ? `\\tsqLink{${escapeUrl(url)}}{${latex}}` : latex;
  };
  return joinTokens(tokens, writeToken).replace(/(\\hfilneg)?%?\n/g, (_, command?: string) =>
    command ? `${command} ` : '',
  );
}
