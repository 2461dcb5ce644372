export interface ShownGoal {
  name: string;
  hypotheses: string[];
  conclusion: string;
}

/** A text in parts, each marked if the step changed it. */
export type Marked = { text: string; changed: boolean }[];

/** Past this many pairs of words, all between the common start and the common end counts as changed. */
const mostComparisons = 250_000;

/** The goal before a step that `goal` comes from: itself if it was there already, and else the one in focus. */
export function originOf(goal: ShownGoal, before: ShownGoal[]): ShownGoal | undefined {
  const isSame = ({ hypotheses, conclusion }: ShownGoal) =>
    conclusion === goal.conclusion && hypotheses.join('\n') === goal.hypotheses.join('\n');
  return before.find(isSame) ?? before[0];
}

export function markHypothesis(hypothesis: string, origin: ShownGoal | undefined): Marked {
  if (!origin || origin.hypotheses.includes(hypothesis)) return [{ text: hypothesis, changed: false }];
  const names = namesOf(hypothesis);
  const earlier = origin.hypotheses.find((old) => namesOf(old).some((name) => names.includes(name)));
  return earlier ? markWords(hypothesis, earlier) : [{ text: hypothesis, changed: true }];
}

function namesOf(hypothesis: string): string[] {
  return hypothesis.split(':', 1)[0]!.trim().split(/,\s*/);
}

/** Marks the words of `text` that are not in its longest common subsequence with `earlier`. */
export function markWords(text: string, earlier = text): Marked {
  // Each word takes the space before it along, but is compared without it: a step may break lines anew.
  const split = (whole: string) => whole.match(/\s*(?:[\p{L}\p{N}_']+|[^\s\p{L}\p{N}_'()[\]{},]+|\S)/gu) ?? [];
  const words = split(text);
  const trim = (word: string) => word.trim();
  const kept = keptWords(words.map(trim), split(earlier).map(trim));

  const marked: Marked = [];
  const add = (part: string, changed: boolean) => {
    if (marked.at(-1)?.changed === changed) marked.at(-1)!.text += part;
    else if (part) marked.push({ text: part, changed });
  };
  words.forEach((word, index) => {
    add(word.slice(0, -word.trim().length), !kept[index] && kept[index - 1] === false);
    add(word.trim(), !kept[index]);
  });
  return marked;
}

function keptWords(now: string[], old: string[]): boolean[] {
  let [start, end, oldEnd] = [0, now.length, old.length];
  while (start < end && start < oldEnd && now[start] === old[start]) start++;
  while (end > start && oldEnd > start && now[end - 1] === old[oldEnd - 1]) [end, oldEnd] = [end - 1, oldEnd - 1];
  const kept = now.map((_, index) => index < start || index >= end);
  const [rows, columns] = [end - start, oldEnd - start];
  if (rows * columns > mostComparisons) return kept;

  const lengths = Array.from({ length: rows + 1 }, () => new Uint16Array(columns + 1));
  const same = (row: number, column: number) => now[start + row] === old[start + column];
  for (let row = rows - 1; row >= 0; row--) {
    for (let column = columns - 1; column >= 0; column--) {
      const skipping = Math.max(lengths[row + 1]![column]!, lengths[row]![column + 1]!);
      lengths[row]![column] = same(row, column) ? lengths[row + 1]![column + 1]! + 1 : skipping;
    }
  }
  for (let row = 0, column = 0; row < rows && column < columns;) {
    if (same(row, column)) {
      kept[start + row++] = true;
      column++;
    } else if (lengths[row + 1]![column]! > lengths[row]![column + 1]!) row++;
    else column++;
  }
  return kept;
}
