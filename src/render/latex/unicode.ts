import { glyph, inCorkEncoding, lookalikes, symbols, variants } from './symbols.js';

/** The LaTeX for one ASCII character, which depends on where it stands. */
export type AsciiEscape = (character: string) => string;

/** By combining mark: the accent command for a letter of text, and the one for any other symbol. */
const accents: Record<string, [text: string | undefined, math: string | undefined]> = {
  '\u0300': ['\\`', '\\grave'],
  '\u0301': ["\\'", '\\acute'],
  '\u0302': ['\\^', '\\hat'],
  '\u0303': ['\\~', '\\tilde'],
  '\u0304': ['\\=', '\\bar'],
  '\u0305': [undefined, '\\overline'],
  '\u0306': ['\\u', '\\breve'],
  '\u0307': ['\\.', '\\dot'],
  '\u0308': ['\\"', '\\ddot'],
  '\u030a': ['\\r', '\\mathring'],
  '\u030b': ['\\H', undefined],
  '\u030c': ['\\v', '\\check'],
  '\u0323': ['\\d', undefined],
  '\u0326': ['\\textcommabelow', undefined],
  '\u0327': ['\\c', undefined],
  '\u0328': ['\\k', undefined],
  '\u0331': ['\\b', '\\underline'],
  '\u0332': [undefined, '\\underline'],
  '\u20d6': [undefined, '\\overleftarrow'],
  '\u20d7': [undefined, '\\vec'],
};
const marksBelow = /[\u0323-\u0332]/;

const subscript = /[\u1d62-\u1d6a\u2080-\u209c\u2c7c]/;
const superscript = /[²³¹\u02b0-\u02b8\u02e0-\u02e4\u1d2c-\u1d61\u1d9b-\u1dbf\u2070-\u207f\u2c7d]/;
const circled = /[\u2460-\u2473\u24b6-\u24ea]/;
/** Joiners, direction marks, soft hyphens and variation selectors. */
const invisible = /^\p{Default_Ignorable_Code_Point}$/u;

type Alphabet = (letter: string, code: string) => string;
const styled = (commands: string): Alphabet => {
  return (_, code) => `\\mbox{\\normalfont${commands}{}${code}}`;
};
const fromFont = (font: string): Alphabet => {
  return (letter) => glyph(font, letter.charCodeAt(0));
};
const isCapital = (letter: string): boolean => /[A-Z]/.test(letter);
const bold = styled('\\bfseries\\boldmath');
const italic = styled('\\itshape');
const boldItalic = styled('\\bfseries\\itshape\\boldmath');
const sans = styled('\\sffamily');
const boldSans = styled('\\sffamily\\bfseries\\boldmath');
const typewriter = styled('\\ttfamily');
const fraktur = fromFont('eufm10');
const script: Alphabet = (letter, code) => fromFont(isCapital(letter) ? 'rsfs10' : 'pzcmi8r')(letter, code);
const boldScript: Alphabet = (letter, code) => fromFont(isCapital(letter) ? 'cmbsy10' : 'pzcmi8r')(letter, code);
/** TeX's basic fonts have only the capitals. The rest are printed twice, a little apart. */
const doubleStruck: Alphabet = (letter, code) =>
  isCapital(letter) ? fromFont('msbm10')(letter, code) : `\\mbox{\\normalfont\\rlap{${code}}\\kern.12em{}${code}}`;

/** Unicode's mathematical alphabets: where a run of them starts, how long each is, and their styles in order. */
const alphabetRuns: [first: number, length: number, styles: Alphabet[]][] = [
  [0x1d400, 52, [bold, italic, boldItalic, script, boldScript, fraktur, doubleStruck, fromFont('eufb10')]],
  [0x1d5a0, 52, [sans, boldSans, styled('\\sffamily\\slshape'), boldSans, typewriter]],
  [0x1d6a8, 58, [bold, italic, boldItalic, boldSans, boldSans]],
  [0x1d7ce, 10, [bold, doubleStruck, sans, boldSans, typewriter]],
];

function alphabetOf(character: string): Alphabet | undefined {
  if ('ℂℍℕℙℚℝℤℼℽℾℿ⅀ⅅⅆⅇⅈⅉ'.includes(character)) return doubleStruck;
  if ('ℊℋℐℒℛℬℯℰℱℳℴ'.includes(character)) return script;
  if ('ℌℨℭ'.includes(character)) return fraktur;
  if (character === 'ℎ') return italic;
  const point = character.codePointAt(0)!;
  const [first, length, styles] = alphabetRuns.findLast(([start]) => start <= point) ?? [];
  return styles?.[Math.floor((point - first!) / length!)];
}

/**
 * The LaTeX for a character and the combining marks after it, or undefined if there is none. What the table lacks is
 * built from Unicode's decompositions: accents, negations, subscripts, superscripts and styled letters.
 */
export function unicodeToLatex(cluster: string, ascii: AsciiEscape): string | undefined {
  const known = symbols.get(cluster.normalize('NFC'));
  if (known) return known;
  const other = variants.get(cluster) ?? lookalikes.get(cluster);
  if (other) return unicodeToLatex(other, ascii);
  const [base, ...marks] = [...cluster.normalize('NFD')] as [string, ...string[]];
  if (marks.length === 0) return singleToLatex(base, ascii);
  let code = unicodeToLatex(base, ascii);
  let isLetter = /[a-z]/i.test(base);
  for (const mark of marks) {
    if (code === undefined || invisible.test(mark)) continue;
    code = addMark(code, mark, isLetter);
    isLetter = false;
  }
  return code;
}

/** The other character that LaTeX shows for this one, if it does. */
export function substituteFor(character: string): string | undefined {
  if (symbols.has(character.normalize('NFC')) || variants.has(character)) return undefined;
  if (lookalikes.has(character)) return lookalikes.get(character);
  const plain = character.normalize('NFKC');
  const isStyled = [subscript, superscript, circled].some((kind) => kind.test(character)) || alphabetOf(character);
  if (plain === character.normalize('NFC') || [...plain].length > 1 || /\p{Z}/u.test(plain)) return undefined;
  return isStyled ? lookalikes.get(plain) : plain;
}

function addMark(code: string, mark: string, isLetter: boolean): string | undefined {
  if (mark === '\u0338') return `\\ensuremath{\\not\\mathrel{\\mbox{${code}}}}`;
  const [text, math] = accents[mark] ?? [];
  if (math && !(text && isLetter)) return `\\ensuremath{${math}{\\mbox{${code}}}}`;
  if (!text) return undefined;
  const accented = `${text}{${/^[ij]$/.test(code) && !marksBelow.test(mark) ? `\\${code}` : code}}`;
  // The default encoding has no ogonek, and LuaTeX's default fonts have a cedilla only for a few letters.
  return text === '\\k' || (text === '\\c' && !/^[cst]$/i.test(code)) ? inCorkEncoding(accented) : accented;
}

function singleToLatex(character: string, ascii: AsciiEscape): string | undefined {
  if (/[ -~]/.test(character)) return ascii(character);
  if (invisible.test(character)) return '{}';
  if (/[\u00a0\u2007\u202f]/.test(character)) return '~';
  if (/\p{Z}/u.test(character)) return '\\ ';
  const plain = character.normalize('NFKC');
  if (plain === character) return undefined;
  const parts = [...plain].map((part) => unicodeToLatex(part, ascii));
  if (parts.includes(undefined)) return undefined;
  const code = parts.join('');
  if (subscript.test(character)) return `\\textsubscript{${code}}`;
  if (superscript.test(character)) return `\\textsuperscript{${code}}`;
  if (circled.test(character)) return `\\textcircled{\\scriptsize ${code}}`;
  return alphabetOf(character)?.(plain, code) ?? code;
}
