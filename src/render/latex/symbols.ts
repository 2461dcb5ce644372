// What stands for a Unicode character in LaTeX. Nothing here needs a package: a symbol is a command of LaTeX itself,
// or a glyph taken straight from a font. So it cannot clash with an author's preamble or use up math alphabets.
import { mathTable, readTable } from '../../syntax/markup/tex-symbols.js';

/** One glyph of a font, by the name of its metrics file. */
export const glyph = (font: string, slot: number): string => `\\tsqdocglyph{${font}}{${slot}}`;

/** Consecutive glyphs of a font. A `.` skips one. */
function glyphs(font: string, firstSlot: number, characters: string): [string, string][] {
  return [...characters].flatMap((character, index): [string, string][] =>
    character === '.' ? [] : [[character, glyph(font, firstSlot + index)]],
  );
}

function range(first: number, last: number): string {
  return String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, index) => first + index));
}

const text = String.raw`
  ¡\textexclamdown ¢\textcent £\pounds ¤\textcurrency ¥\textyen ¦\textbrokenbar §\S ¨\textasciidieresis
  ©\textcopyright ª\textordfeminine ®\textregistered ¯‾\textasciimacron °\textdegree ´\textasciiacute ¶\P
  º\textordmasculine ¼\textonequarter ½\textonehalf ¾\textthreequarters ¿\textquestiondown Æ\AE Ø\O ß\ss æ\ae ø\o ı\i
  ȷ\j Ł\L ł\l Œ\OE œ\oe ƒ\textflorin ‐‑{-} ‒–\textendash —―\textemdash ‘ʻ\textquoteleft ’ʼ\textquoteright
  “\textquotedblleft ”\textquotedblright …\dots ‰\textperthousand ‱\normalfont\textpertenthousand ※\textreferencemark
  ‽\textinterrobang €\texteuro ₩\textwon ₤\textlira №\textnumero ™\textsuperscript{TM} ℃\textcelsius ␣\textvisiblespace
  ˆ\textasciicircum ˜\textasciitilde ˇ\textasciicaron ˘\textasciibreve ˙\.{} ˚\r{} ♪\textmusicalnote
  ⚠\rlap{\makebox[.9em]{\normalfont\tiny\raisebox{.2ex}{!}}}$\triangle$
`;

/** LaTeX's default font encoding lacks these. */
const corkText = String.raw`
  «\guillemotleft »\guillemotright ‹\guilsinglleft ›\guilsinglright ‚\quotesinglbase „\quotedblbase Ð\DH ð\dh Þ\TH
  þ\th Đ\DJ đ\dj Ŋ\NG ŋ\ng ¸\c{}
`;

export const inCorkEncoding = (code: string): string => `{\\fontencoding{T1}\\selectfont${code}}`;

/** Each group of box-drawing characters has the arms that follow it: left, right, up, down. */
const boxes = `─━⎯lr │┃ud ┌┏╭rd ┐┓╮ld └┗╰ru ┘┛╯lu ├┣rud ┤┫lud ┬┳lrd ┴┻lru ┼╋lrud`;
const doubleBoxes = `═lr ║ud ╔rd ╗ld ╚ru ╝lu ╠rud ╣lud ╦lrd ╩lru ╬lrud`;
const arms: Record<string, string> = {
  l: '\\llap{\\rule[.28em]{.27em}{.04em}}',
  r: '\\rlap{\\rule[.28em]{.27em}{.04em}}',
  u: '\\makebox[0pt]{\\smash{\\rule[.28em]{.04em}{.6em}}}',
  d: '\\makebox[0pt]{\\smash{\\rule[-.3em]{.04em}{.6em}}}',
};

const drawArms = (names: string): string => [...names].map((name) => arms[name]).join('');

/** Two copies, of which one lies inside the other's corner. */
function drawDoubleArms(names: string): string {
  const [up, down] = ['.06em', '-.06em'];
  const [first, second] = names === 'ld' || names === 'ru' ? [down, up] : [up, down];
  return `\\raisebox{${first}}{${drawArms(names)}}\\kern.12em\\raisebox{${second}}{${drawArms(names)}}`;
}

/** Later additions to Unicode, in the places of dingbats that it has elsewhere. */
const notDingbats = /[✅✊✋✨❌❎❓❔❕❗➕➖➗➰]/gu;

/** A later entry replaces an earlier one for the same character. */
export const symbols: ReadonlyMap<string, string> = new Map([
  // Zapf Dingbats, whose order Unicode's block follows.
  ...glyphs('pzdr', 33, range(0x2701, 0x275e).replace(notDingbats, '.')),
  ...glyphs('pzdr', 161, range(0x2761, 0x27be).replace(notDingbats, '.')),
  ...glyphs('pzdr', 172, '①②③④⑤⑥⑦⑧⑨⑩'),
  ...glyphs('pzdr', 37, '☎....☛☞'),
  ...glyphs('pzdr', 108, '●........◆.◗'),
  ...Object.entries({ '⚫': 108, '⬤': 108, '⬥': 117 }).flatMap(([character, slot]) => glyphs('pzdr', slot, character)),
  ...readTable(mathTable, (code) => `\\ensuremath{${code}}`),
  ...readTable(text, (code) => `\\mbox{${code}}`),
  ...readTable(corkText, inCorkEncoding),
  ...readTable(boxes, (names) => `\\makebox[.5em]{${drawArms(names)}}`),
  ...readTable(doubleBoxes, (names) => `\\makebox[.5em]{${drawDoubleArms(names)}}`),
  ...glyphs('pzdr', 169, '♦♥'),
  ['⧗', `\\mbox{\\rlap{\\raisebox{.3em}{${glyph('msam10', 72)}}}\\raisebox{-.2em}{${glyph('msam10', 78)}}}`],
  // No font of TeX's basic ones has it, and only graphicx can turn a glyph.
  ['⅋', String.raw`\mbox{\ifdefined\rotatebox\rotatebox[origin=c]{180}{\&}\else\fbox{\tiny U+214B}\fi}`],
  // The AMS symbol fonts.
  ...glyphs('msam10', 0, '⊡⊞⊠□■.◊⧫↻↺⇌⇋⊟⊩⊪⊨↠↞⇇⇉⇈⇊↾⇂↿⇃↣↢⇆⇄↰↱⇝↭↫↬≗≿≳⪆⊸∴∵≑≜≾≲⪅⪕⪖⋞⋟≼⩽≦≶‵.≓≒≽⩾≧≷'),
  ...glyphs('msam10', 64, '⊏⊐⊳⊲⊵⊴★≬▼▶◀..△▲▽≖⋚⋛⪋⪌.⇛⇚✓⊻⊼⩞∠∡∢.⌣⌢⋐⋑⋓⋒⋏⋎⋋⋌⫅⫆≏≎⋘⋙⌜⌝.Ⓢ⋔∔∽⋍⌞⌟✠∁⊺⊚⊛⊝'),
  ...glyphs('msbm10', 2, '≰≱≮≯⊀⊁≨≩..⪇⪈⋠⋡⋨⋩⋦⋧..⪵⪶⪹⪺⪉⪊≁≇╱╲....⫋⫌..⊊⊋⊈⊉∦∤..⊬⊮⊭⊯⋭⋬⋪⋫↚↛⇍⇏⇎↮⋇.∄'),
  ...glyphs('msbm10', 96, 'Ⅎ⅁....℧.≂ℶℷℸ⋖⋗⋉⋊.....≊⪸⪷↶↷ϝϰ𝕜ℏ.϶'),
  // The AMS Cyrillic font.
  ...glyphs('wncyr10', 0, 'ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя'),
  ...glyphs('wncyr10', 65, 'АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ...ЬЪ.абцдефгхијклмнопчрстувщшыз...ьъ'),
]);

/** In each word, the last character is the one whose glyph the others take. */
const borrowings = (table: string): ReadonlyMap<string, string> =>
  new Map(
    table.split(/\s+/).flatMap((word) => {
      const characters = [...word];
      return characters.slice(0, -1).map((character): [string, string] => [character, characters.at(-1)!]);
    }),
  );

/** The same shape in another size. */
export const variants = borrowings('◻▢☐⬜◽▫□ ◼∎⬛◾▪■ ◇⬨◊ ▷⊳ ◁⊲ ►▸‣▶ ◄◂◀ ▴▲ ▾▼ ⟳⥁↻ ⟲⥀↺');

/** Signs that LaTeX lacks, each with another that comes near it. The author is told of each. */
export const lookalikes = borrowings(
  `⇨⇒ ⇦⇐ ⇧⇑ ⇩⇓ ↵⏎↩ ⌀∅ ⁄⧸/ ǀ⎢⎥⎜⎟| ǁ‖ ⦿◉⊙ ⟝⊢ ⟞⊣ ⨾⨟⍮; ⦂∶ː: ⊰≺ ⊱≻ ≌≅ ⋕# ⦉⟨ ⦊⟩ 「⌈ 」⌋ ⟮⎛⎝( ⟯⎞⎠) ⟬【〔⁅[ ⟭】〕⁆] ⎧⎨⎩{ ⎫⎬⎭}
   ⟅≀ ⟆∫ ♤♠ ♧♣ ☆⋆ ‛‘ ‟“ 、, 。. ϜF ɛε ɩι ɸϕ ɣγ ɑα ┄┈╌─ ┆┊╎│ ✅✔ ❌✖ ⎕⧠□ █▮■ ⟐⟡◊ ⧐⊳ ⧏⊲ ☑✓ ☒⊠ ⭐★ ⭆⇛ ⭅⇚ ∾∿∼ ◎⊚`,
);
