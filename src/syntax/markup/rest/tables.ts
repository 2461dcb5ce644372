import type { Inline, Prose } from '../tree.js';
import { dedented, isEmpty, textOf, warnOnce, type Line, type RestDocument } from './document.js';
import { inlinesOf } from './inline.js';

const gridBorder = /^\+(?:[-=]+\+)+$/;
const simpleBorder = /^=+(?: +=+)+$/;

/** Each cell is its lines. */
type Row = Line[][];

export function tableOf(rows: Inline[][][], hasHead: boolean): Prose {
  const columns = Array.from({ length: Math.max(1, ...rows.map(({ length }) => length)) });
  const [head = [], ...body] = [...(hasHead ? [] : [[]]), ...rows].map((row) => columns.map((_, at) => row[at] ?? []));
  return { kind: 'table', alignments: columns.map(() => 'left'), head, rows: body };
}

/** Reads a table that is drawn with lines, if one starts at `start`. */
export function readTable(lines: readonly Line[], start: number, document: RestDocument) {
  const first = lines[start]!;
  const isGrid = gridBorder.test(first.text);
  if (!isGrid && !simpleBorder.test(first.text)) return undefined;
  let end = start + 1;
  if (isGrid) while (/^[+|]/.test(lines[end]?.text ?? '')) end++;
  else
    while (end < lines.length && !(end > start + 1 && simpleBorder.test(lines[end - 1]!.text) && isEmpty(lines[end])))
      end++;
  const own = lines.slice(start, end);
  const read = isGrid ? gridRows(own) : simpleRows(own);
  if (!read || read.rows.length === 0) {
    warnOnce(
      document,
      'table',
      first,
      'This table has cells that span others, or is not closed, so it is shown as typed.',
    );
    return { blocks: [{ kind: 'verbatim-block', text: textOf(own).trimEnd() } satisfies Prose], end };
  }
  const cells = read.rows.map((row) => row.map((cell) => inlinesOf(dedented(cell), document)));
  return { blocks: [tableOf(cells, read.hasHead)], end };
}

const cut = (line: Line, from: number, to?: number): Line => ({
  ...line,
  text: [...line.text].slice(from, to).join('').trim(),
});

function gridRows([border, ...lines]: Line[]): { rows: Row[]; hasHead: boolean } | undefined {
  const edges = [...border!.text.matchAll(/\+/g)].map(({ index }) => index);
  const rows: Row[] = [];
  let row: Row | undefined;
  for (const line of lines) {
    const characters = [...line.text];
    const isBorder = gridBorder.test(line.text);
    if (characters.length !== border!.text.length || edges.some((at) => characters[at] !== (isBorder ? '+' : '|')))
      return undefined;
    if (isBorder) row = undefined;
    else {
      if (!row) rows.push((row = edges.slice(1).map(() => [])));
      row.forEach((cell, at) => cell.push(cut(line, edges[at]! + 1, edges[at + 1])));
    }
  }
  return { rows, hasHead: lines.some(({ text }) => text.startsWith('+=')) };
}

function simpleRows([border, ...lines]: Line[]): { rows: Row[]; hasHead: boolean } | undefined {
  const starts = [...border!.text.matchAll(/=+/g)].map(({ index }) => index);
  const borders = lines.filter(({ text }) => simpleBorder.test(text));
  const rows: Row[] = [];
  for (const line of lines) {
    if (isEmpty(line) || borders.includes(line) || /^[- ]+$/.test(line.text)) continue;
    if (starts.some((at) => at > 0 && ([...line.text][at - 1] ?? ' ') !== ' ')) return undefined;
    const cells = starts.map((from, at) => cut(line, from, starts[at + 1]));
    // A line with nothing in the first column goes on with the row above.
    if (cells[0]!.text || rows.length === 0) rows.push(cells.map((cell) => [cell]));
    else rows.at(-1)!.forEach((cell, at) => cell.push(cells[at]!));
  }
  return borders.length > 0 ? { rows, hasHead: borders.length > 1 } : undefined;
}
