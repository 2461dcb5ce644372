import type { Span } from '../../source/source.js';

const tabWidth = 8;

/** No real comment starts further right, and looking no further keeps a huge line from being read many times. */
const widestMargin = 1000;

/** The column, counted from 0, that `text` reaches from `column`. */
export function columnAfter(text: string, column = 0): number {
  for (const character of text) column += character === '\t' ? tabWidth - (column % tabWidth) : 1;
  return column;
}

/** The column at which an editor shows `offset`. */
export function columnAt(text: string, offset: number): number {
  const before = text.slice(Math.max(0, offset - widestMargin), offset);
  return columnAfter(before.slice(before.lastIndexOf('\n') + 1));
}

export function indentationOf(line: string): string {
  return /^[ \t]*/.exec(line)![0];
}

/** The least indentation, in columns, of the lines that are not blank; `Infinity` if all are. */
export function commonMargin(lines: readonly string[]): number {
  return lines.reduce(
    (least, line) => (line.trim() ? Math.min(least, columnAfter(indentationOf(line))) : least),
    Infinity,
  );
}

/** The line moved left by up to `margin` columns. */
export function outdent(line: string, margin: number): string {
  if (margin === 0) return line;
  const indentation = indentationOf(line);
  return ' '.repeat(Math.max(0, columnAfter(indentation) - margin)) + line.slice(indentation.length);
}

/** A block of code without its margin, and without blank lines at either end. */
export function dedent(text: string): string {
  const lines = text.trimEnd().split('\n');
  const margin = commonMargin(lines);
  const first = lines.findIndex((line) => line.trim());
  return lines
    .slice(first)
    .map((line) => outdent(line, margin))
    .join('\n');
}

/** The `lines` of a comment's body. They are indented to where it starts, and the first by its opening mark. */
export function withoutMargin(text: string, body: Span, [first = '', ...rest]: readonly string[]): string[] {
  const firstColumn = first.trim() ? columnAt(text, body.start + indentationOf(first).length) : Infinity;
  const margin = Math.min(firstColumn, commonMargin(rest));
  return [first.trimStart(), ...rest.map((line) => outdent(line, margin))];
}
