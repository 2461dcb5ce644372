import type { ProseBlock, Text } from '../../document/tree.js';
import { plainInlines } from '../wording.js';
import type { Context } from './context.js';
import { writeInlines } from './inline.js';

type Table = ProseBlock & { kind: 'table' };

/** About how many characters a line holds, and how many lines a row may take. */
const lineLength = 76;
const tallestRow = 25;
const declarations = { left: '\\raggedright', center: '\\centering', right: '\\raggedleft' };

/** Each row is its own box, so a table breaks across pages, in any class and with no package. */
export function writeTable(table: Table, context: Context): string {
  const { alignments, head, rows } = table;
  const lengths = head.map((_, column) =>
    [head, ...rows].reduce((most, row) => Math.max(most, plainInlines(row[column] ?? []).length), 0),
  );
  const widths = lengths.map((length) => Math.min(length, 45) + 4);
  const total = widths.reduce((sum, width) => sum + width, 0);
  // A narrow table is not stretched.
  const share = (width: number): number => width / Math.max(total, lineLength);
  const fits = widths.every((width, column) => {
    const room = share(width) * lineLength;
    return room >= 4 && lengths[column]! / room <= tallestRow;
  });
  if (!fits) return writeAsParagraphs(table, context);

  const inCell = { ...context, noFootnotes: true };
  const writeRow = (cells: Text[], font = ''): string => {
    const boxes = widths.map((width, column) => {
      const look = declarations[alignments[column] ?? 'left'] + font;
      return `\\tsqdoccell{${share(width).toFixed(4)}}{${look}}{${writeInlines(cells[column] ?? [], inCell)}}%\n`;
    });
    return `\\tsqdocrow{${boxes.join('')}}\n`;
  };
  const rule = `\\tsqdoctablerule{${share(total).toFixed(4)}}\n`;
  const body = rows.map((row) => writeRow(row)).join('');
  return `\\begin{tsqdoctable}\n${rule}${writeRow(head, '\\bfseries')}${rule}${body}${rule}\\end{tsqdoctable}\n`;
}

/** For a table that no page could hold: a paragraph for each cell, after its column's heading. */
function writeAsParagraphs({ head, rows }: Table, context: Context): string {
  const writeCell = (title: Text, cell: Text = []): string =>
    `${writeInlines([{ kind: 'strong', content: title }, { kind: 'text', text: ': ' }, ...cell], context)}\n\n`;
  const writeRow = (row: Text[]): string => head.map((title, column) => writeCell(title, row[column])).join('');
  return (rows.length > 0 ? rows : [[]]).map(writeRow).join('\\medskip\n');
}
