import type { Code, CodeToken } from '../../document/tree.js';
import { splitLines } from '../lines.js';
import { separator } from './escape.js';

// TeX holds a whole input line, argument or paragraph in memory, and lets what it cannot break run off the page.

/** The longest run of characters without a place to break. */
const longestWord = 32;
/** The most characters in one line of code. The rest starts a new one. */
const longestLine = 1600;

/** A place where TeX may break a line if it has no better one, and leave it short. It also ends the line of the .tex file. */
const softBreak = '\\nobreak\\hfil\\penalty200\\hfilneg%\n';

const wordPiece = new RegExp(`(?:\\P{M}\\p{M}{0,4}|\\p{M}){1,${longestWord / 2}}`, 'gu');
const longWord = new RegExp(`(\\S{${longestWord + 1},})`);

/** Escapes a text, and lets TeX break its long words. */
export function breakable(text: string, escape: (text: string) => string): string {
  if (text.length <= longestWord) return escape(text);
  // The pieces at odd places are the long words.
  const pieces = text.split(longWord);
  return pieces.map((piece, index) => (index % 2 ? breakWord(piece, escape) : escape(piece))).join('');
}

/** Escapes a word that TeX may break after a separator, or wherever it grows long. */
export function breakWord(word: string, escape: (text: string) => string): string {
  const parts = word.split(/(?<=[_./])(?=[\p{L}\d])/u).flatMap((part) => part.match(wordPiece) ?? []);
  return parts.map((part) => escape(part)).join(softBreak);
}

/** Cuts a text into pieces of at most `size` code units, after a space where it can, and never inside a character. */
export function cutText(text: string, size: number): string[] {
  const pieces: string[] = [];
  let start = 0;
  while (text.length - start > size) {
    const window = text.slice(start, start + size);
    const length = window.lastIndexOf(' ') + 1 || size - Number(/[\ud800-\udbff]$/.test(window));
    pieces.push(window.slice(0, length));
    start += length;
  }
  return [...pieces, text.slice(start)];
}

export interface Line {
  /** In columns; at most half a page, so that the text stays on it. */
  indent: number;
  /** Without the spaces at either end. Empty for a blank line. */
  tokens: Code;
}

/** Code as lines that TeX can hold. */
export function layOut(code: Code): Line[] {
  return splitLines(code).flatMap(cutLine).map(trimLine);
}

function cutLine(line: Code): Code[] {
  const lines: Code[] = [[]];
  let length = 0;
  for (const token of line.flatMap(cutToken)) {
    if (length + token.text.length > longestLine) {
      lines.push([]);
      length = 0;
    }
    lines.at(-1)!.push(token);
    length += token.text.length;
  }
  return lines;
}

export function cutToken(token: CodeToken): Code {
  if (token.text.length <= longestLine) return [token];
  const { style, link } = token;
  return cutText(token.text, longestLine).map((text, index) =>
    index === 0 ? { text, style, link, anchors: token.anchors } : { text, style, link },
  );
}

function trimLine(line: Code): Line {
  const isBlank = ({ text }: CodeToken): boolean => text.trim() === '';
  const first = line.findIndex((token) => !isBlank(token));
  const last = line.findLastIndex((token) => !isBlank(token));
  let indent = 0;
  const tokens = line.map((token, index) => {
    if (index > first && index < last) return token;
    let { text } = token;
    if (index <= first) {
      text = text.trimStart();
      indent += token.text.length - text.length;
    }
    return { ...token, text: index >= last ? text.trimEnd() : text };
  });
  return { indent: Math.min(indent, 48), tokens: tokens.filter(({ text, anchors }) => text || anchors) };
}

/**
 * Writes the tokens of one line. Each space keeps its width, and TeX gets places to break a long run of tokens.
 * `write` gives the LaTeX of one token.
 */
export function joinTokens(tokens: Code, write: (token: CodeToken) => string): string {
  let latex = '';
  let unbroken = 0;
  let previous = '';
  let lineStart = 0;
  for (const token of tokens) {
    const { text } = token;
    if (unbroken > longestWord && !text.startsWith(' ')) {
      latex += softBreak;
      unbroken = 0;
    }
    const written = write(token);
    // Links can make the LaTeX of a line a hundred times as long as its text.
    if (latex.length - lineStart > 4000 && /^\S/.test(written)) lineStart = (latex += '%\n').length;
    const isSecondSpace = previous.endsWith(' ') && written.startsWith(' ');
    latex += (isSecondSpace ? '\\' : separator(previous, written)) + written;
    const space = text.lastIndexOf(' ');
    unbroken = space < 0 ? unbroken + text.length : text.length - space - 1;
    if (written) previous = written;
  }
  return latex;
}

/** Keeps TeX from joining the spaces of escaped text. */
export const keepSpaces = (latex: string): string => latex.replace(/(?<= ) /g, '\\ ');
