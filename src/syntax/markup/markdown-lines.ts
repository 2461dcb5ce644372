// Mends, line for line, what CommonMark would lose or misread.

const delimiterRow = /^\s*\|?\s*:?-+:?\s*(?:\|\s*:?-+:?\s*)*\|?\s*$/;
const barsIn = (row: string): number[] =>
  [...row.matchAll(/(?<!\\)\|/g)]
    .map(({ index }) => index)
    .filter((at) => row.slice(0, at).trim() && row.slice(at + 1).trim());

/** The lines stay as many. Only a whole file `hasFrontMatter`, which is for a site generator and is not shown. */
export function asCommonMark(lines: readonly string[], hasFrontMatter: boolean): string[] {
  const mayOpen = hasFrontMatter && lines[0] === '---' && /^[\w-]+:/.test(lines[1] ?? '');
  const frontEnd = mayOpen ? lines.indexOf('---', 1) : -1;
  const hasColonFence = lines.some((line) => /^\s*:{3,}\{/.test(line));
  let columns = 0;
  return lines.map((line, at) => {
    if (at <= frontEnd) return '';
    if (!line.trim() || /^\s*(?:```|~~~)/.test(line)) columns = 0;
    else if (line.length > 2000) return line;
    else if (columns > 0) return withinColumns(line, columns);
    else if (line.includes('|') && delimiterRow.test(line) && lines[at - 1]?.includes('|'))
      columns = barsIn(line).length + 1;
    // MyST's fences may be of colons.
    return hasColonFence ? line.replace(/(?<=^\s*):{3,}(?=\{|\s*$)/, (fence) => '`'.repeat(fence.length)) : line;
  });
}

/** A table drops the cells that it has no column for. Their bars are in code or a formula, or else belong to the last cell. */
function withinColumns(row: string, columns: number): string {
  if (barsIn(row).length < columns) return row;
  const guarded = row.replace(/`[^`]+`|\$[^\s$][^$]*\$/g, (span) => span.replace(/(?<!\\)\|/g, '\\|'));
  const surplus = new Set(barsIn(guarded).slice(columns - 1));
  return guarded.replace(/\|/g, (bar, at: number) => (surplus.has(at) ? '\\|' : bar));
}
