import { createHash } from 'node:crypto';
import type { Diagnostic } from '../../source/diagnostic.js';
import { groupBy } from '../../source/group.js';
import { substituteFor, unicodeToLatex } from './unicode.js';

/** Collects the characters that are not LaTeX's own, so that `unmappedWarnings` can name those that it cannot show. */
export type Unmapped = Set<string>;

const anyFont: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '{': '\\{',
  '}': '\\}',
  $: '\\$',
  '&': '\\&',
  '#': '\\#',
  '%': '\\%',
  _: '\\_',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': '\\textquotedbl{}',
  '`': '\\textasciigrave{}',
};
const code: Record<string, string> = { ...anyFont, "'": '\\textquotesingle{}' };
/** A typewriter font has ASCII in its own places, whatever the encoding. */
const typewriter: Record<string, string> = {
  ...code,
  ...Object.fromEntries([...'\\{}_^~<>|"$'].map((character) => [character, `{\\char${character.charCodeAt(0)}}`])),
  ' ': '~',
};

/**
 * In order: a character with its marks (a few: TeX nests a box for each); the first half of a ligature; any character
 * that may need escaping.
 */
const special = /[^\p{M}\n]\p{M}{1,4}|([-,'<>])(?=\1)|[^\n -~]|[\\{}$&#%_^~<>|"`' ]/gu;

/** An empty group would not do: LuaTeX forms ligatures across one. */
const noLigature = '\\kern0pt{}';

/** What must stand between two pieces of escaped text, so that they form no ligature either. */
export function separator(before: string, after: string): string {
  const start = /^(?:[-,']|\\text(?:less|greater)\{\})/.exec(after)?.[0];
  return start && before.endsWith(start) ? noLigature : '';
}

const hex = (character: string): string => character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');

/** A character as the style file's macros take it: its code point and its UTF-8 bytes, in hex. */
export function characterArguments(character: string): string {
  return `{${hex(character)}}{${Buffer.from(character).toString('hex')}}`;
}

interface Dialect {
  ascii: Record<string, string>;
  standIn(character: string): string;
  /** The last step for a character's code. */
  finish?(latex: string): string;
}

function escaper({ ascii, standIn, finish = (latex) => latex }: Dialect): (text: string, unmapped: Unmapped) => string {
  const escapeAscii = (character: string): string => ascii[character] ?? character;
  const translations = new Map<string, string | undefined>();
  const translate = (cluster: string): string | undefined => {
    if (!translations.has(cluster)) {
      const latex = unicodeToLatex(cluster, escapeAscii);
      translations.set(cluster, latex && finish(latex));
    }
    return translations.get(cluster);
  };
  const translateEach = (cluster: string): string =>
    [...cluster].map((character) => translate(character) ?? standIn(character)).join('');
  return (text, unmapped) =>
    text.replace(special, (found, ligature: string | undefined) => {
      if (ligature) return escapeAscii(found) + noLigature;
      if (found === '\t' || found === '\f') return escapeAscii(' ');
      if (found.length === 1 && found >= ' ' && found <= '~') return escapeAscii(found);
      const whole = translate(found);
      // A mark that has become an accent is shown.
      for (const character of whole ? found.normalize('NFC').replace(/\p{M}/gu, '') : found) unmapped.add(character);
      return whole ?? translateEach(found);
    });
}

const styledStandIn = (character: string): string => `\\tsqdocmissing${characterArguments(character)}`;

/** Prose, for a document that has the style file. The result is ASCII; line ends and spaces stay as they are. */
export const escapeText = escaper({ ascii: anyFont, standIn: styledStandIn });

/** The same for code, where an apostrophe is straight. */
export const escapeCode = escaper({ ascii: code, standIn: styledStandIn });

/** In LaTeX's default encoding, a typewriter font has ASCII's signs in the places of these. */
const notInTypewriter = /\\(?:text(?:e[nm]dash|quotedbl(?:left|right))|[lLH.])(?![a-zA-Z])/;

/** Text for `\texttt` or `\ttfamily` in any document: it needs no package and no definition. A space becomes `~`. */
export const escapeTypewriter = escaper({
  ascii: typewriter,
  standIn: (character) => `\\fbox{\\tiny U+${hex(character)}}`,
  finish: (latex) =>
    (notInTypewriter.test(latex) ? `{\\rmfamily${latex}}` : latex).replace(
      /\\tsqdocglyph\{(\w+)\}\{(\d+)\}/g,
      '\\mbox{\\font\\tsqdocfont=$1 at\\csname f@size\\endcsname pt\\tsqdocfont\\char$2}',
    ),
});

/** The author's own LaTeX, with only its non-ASCII characters replaced. They then work in formulas too. */
export function replaceUnicode(latex: string, unmapped: Unmapped): string {
  return latex.replace(/[A-Za-z]\p{M}+|\P{ASCII}\p{M}*/gu, (cluster, at: number) => {
    const replacement = escapeText(cluster, unmapped);
    if (!replacement.startsWith('\\ensuremath')) return `{\\mbox{${replacement}}}`;
    // Braces would take the spacing from a relation, so only a subscript or superscript gets them.
    return /[_^]/.test(latex.charAt(at - 1)) ? `{${replacement}}` : replacement;
  });
}

/** A command that teaches LaTeX a character, unless it knows it already. */
export function provideCharacter(character: string, unmapped: Unmapped): string {
  const latex = replaceUnicode(character, unmapped);
  const shown = glyphOf(character) === undefined ? `\\tsqdocstandin{${hex(character)}}` : latex;
  return `\\tsqdocprovide${characterArguments(character)}{${shown}}`;
}

/** Equal for two characters that look the same in LaTeX; undefined for one that it cannot show. */
const glyphOf = (character: string): string | undefined => unicodeToLatex(character, (ascii) => ascii);

const describe = (character: string): string =>
  /[\p{C}\p{M}]/u.test(character) ? `U+${hex(character)}` : `U+${hex(character)} (${character})`;

/**
 * One warning for each character that is shown as its code or as another, and for each set that cannot be told apart.
 * A text in a script that LaTeX lacks has hundreds, so the later ones share a warning. `remedy` is for the first kind.
 */
export function unmappedWarnings(unmapped: Iterable<string>, remedy = '', substituteRemedy = ''): Diagnostic[] {
  const characters = [...unmapped];
  const lacking = characters.filter((each) => glyphOf(each) === undefined || substituteFor(each));
  const messages = lacking.slice(0, 20).map((character) => {
    const substitute = glyphOf(character) && substituteFor(character);
    const shown = substitute ? `the other sign "${substitute}" is shown` : 'its code is shown';
    return `LaTeX has no symbol for ${describe(character)}, so ${shown}.${substitute ? substituteRemedy : remedy}`;
  });
  if (lacking.length > 20)
    messages.push(`LaTeX has no symbol for these either: ${lacking.slice(20).map(describe).join(', ')}.`);
  const signs = characters.filter(
    (each) => /[\p{L}\p{N}\p{S}\p{P}]/u.test(each) && glyphOf(each) && !substituteFor(each),
  );
  for (const alike of groupBy(signs, glyphOf).values()) {
    if (alike.length > 1)
      messages.push(`In LaTeX, ${alike.map(describe).join(' and ')} look the same.${substituteRemedy}`);
  }
  return messages.map((message) => ({ severity: 'warning', message }));
}

/** Text for a PDF bookmark, which takes any Unicode but no markup. */
export function escapeBookmark(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, ' ').replace(/[^A-Za-z\d .:]/gu, (other) => `\\unichar{"${hex(other)}}`);
}

/** A URL for `\href`, also inside another command's argument. */
export function escapeUrl(url: string): string {
  const percent = (text: string): string => Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
  return url.replace(/[^\w.:/?#@!&()*+,;=%-]/gu, percent).replace(/[#%&_]/g, '\\$&');
}

/**
 * The name of a link's target. As in coqdoc, so that `\coqref{Lib.File.my lemma}` in an author's text works, an
 * underscore is a space and an unusual byte is `x` and its hex. TeX joins spaces, so only a lone underscore can be one.
 */
export function escapeLabel(name: string): string {
  if (name.length > 150) return createHash('md5').update(name).digest('hex');
  return name.replace(/_{2,}|[^A-Za-z\d.':-]/gu, (found) =>
    found === '_' ? ' ' : Buffer.from(found).toString('hex').toUpperCase().replace(/../g, 'x$&'),
  );
}
