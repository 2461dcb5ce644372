import type { Timing, TimingChange, TimingComparison } from '../commands/timing.js';
import { harmless } from '../render/text/index.js';

const sentencesShown = 15;

/** Every column is aligned to the right, but the last. */
function table(head: string[], rows: string[][]): string {
  const all = [head, ...rows];
  const widths = head.map((_, column) => all.reduce((widest, row) => Math.max(widest, row[column]!.length), 0));
  return all
    .map(
      (row) =>
        `${row.map((cell, column) => (column < head.length - 1 ? cell.padStart(widths[column]!) : cell)).join('  ')}\n`,
    )
    .join('');
}

const seconds = (value: number | undefined): string => (value === undefined ? '-' : `${value.toFixed(3)}s`);
const signed = (value: number, text: string): string => (value >= 0 ? `+${text}` : text);
const total = (values: (number | undefined)[]): number => values.reduce<number>((sum, value = 0) => sum + value, 0);

function describe({ path, line, text }: Timing['sentences'][number]): string {
  const flat = harmless(text.replace(/\s+/g, ' '));
  return `${path}:${line}  ${flat.length > 60 ? `${flat.slice(0, 59)}…` : flat}`;
}

export function timingTables({ files, sentences }: Timing): string {
  const memory = (bytes: number | undefined): string =>
    bytes === undefined ? '-' : `${Math.round(bytes / 2 ** 20)} MB`;
  const fileRows = files.map((file) => [seconds(file.seconds), memory(file.peakMemoryBytes), file.path]);
  return [
    table(
      ['time', 'peak memory', 'file'],
      [...fileRows, [seconds(total(files.map((file) => file.seconds))), '', 'in all']],
    ),
    table(
      ['time', 'slowest sentences'],
      sentences.slice(0, sentencesShown).map((sentence) => [seconds(sentence.seconds), describe(sentence)]),
    ),
  ].join('\n');
}

export function comparisonTables({ files, sentences }: TimingComparison): string {
  const cells = ({ after, before }: Omit<TimingChange<unknown>, 'row'>): string[] => {
    const change = (after ?? 0) - (before ?? 0);
    const percent = before && after !== undefined ? signed(change, `${((100 * change) / before).toFixed(1)}%`) : '-';
    return [seconds(after), seconds(before), signed(change, seconds(change)), percent];
  };
  const head = ['after', 'before', 'change', 'percent'];
  const all = { after: total(files.map(({ after }) => after)), before: total(files.map(({ before }) => before)) };
  return [
    table(
      [...head, 'file'],
      [...files.map((change) => [...cells(change), change.row.path]), [...cells(all), 'in all']],
    ),
    table(
      [...head, 'sentences that changed most'],
      sentences.slice(0, sentencesShown).map((change) => [...cells(change), describe(change.row)]),
    ),
  ].join('\n');
}
