import { buffer } from 'node:stream/consumers';
import { InputError, type Diagnostic } from '../source/diagnostic.js';
import { decodeSource } from '../source/source.js';
import { commentPercentage, countFile, countLines, sumCounts, type LineCounts } from '../syntax/counts.js';
import { parseFile } from '../syntax/outline.js';
import { createCommand, parseArguments } from './options.js';
import { exitCodeOf, printDiagnostics } from './print.js';

interface Options {
  percentage?: boolean;
  header?: boolean;
  json?: boolean;
}

type Row = LineCounts & { path: string | null };

export async function main(args: string[]): Promise<number> {
  let only: keyof LineCounts | undefined;
  const command = createCommand('wc', '[options] [files...]', 'Count lines of specification, proof and comments.')
    .argument('[files...]', 'by default, standard input')
    .option('-s, --spec-only', 'print only the lines of specification')
    .option('-r, --proof-only', 'print only the lines of proof')
    .option('-p, --percentage', 'add the share of comments')
    .option('-e, --header', 'also count the comments at the top of a file')
    .option('--json', 'print JSON')
    // The later of the two wins.
    .on('option:spec-only', () => (only = 'spec'))
    .on('option:proof-only', () => (only = 'proof'));
  const { options, operands } = parseArguments<Options>(command, args);

  const rows: Row[] = [];
  const diagnostics: Diagnostic[] = [];
  const add = (path: string | null, { diagnostics: own, ...counts }: ReturnType<typeof countFile>): void => {
    diagnostics.push(...own);
    rows.push({ path, ...counts });
  };
  if (operands.length === 0) {
    const file = parseFile(decodeSource('standard input', await buffer(process.stdin)));
    add(null, { ...countLines(file, options), diagnostics: file.diagnostics });
  }
  for (const path of operands) {
    try {
      add(path, countFile(path, options));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      diagnostics.push(error.diagnostic);
    }
  }

  const total = sumCounts(rows);
  if (options.json) process.stdout.write(`${JSON.stringify({ files: rows, total }, null, 2)}\n`);
  else {
    const table = operands.length > 1 ? [...rows, { path: 'total', ...total }] : rows;
    process.stdout.write(formatTable(table, only ? [only] : ['spec', 'proof', 'comments'], options));
  }
  printDiagnostics(diagnostics);
  return exitCodeOf(diagnostics);
}

function formatTable(rows: readonly Row[], columns: (keyof LineCounts)[], { percentage }: Options): string {
  const cells = (values: (string | number)[]): string =>
    values.map((value) => ` ${String(value).padStart(8)}`).join('');
  const lines = rows.map((row) => {
    const name = row.path === null ? '' : ` ${row.path}`;
    return cells(columns.map((column) => row[column])) + name + (percentage ? ` (${commentPercentage(row)}%)` : '');
  });
  return [...(columns.length > 1 ? [cells(columns)] : []), ...lines].map((line) => `${line}\n`).join('');
}
