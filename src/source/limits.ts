/** The limits that docs/limits.md states. Past one, tsqdoc refuses; below, it stays linear. */
export const limits = {
  inventoryBytes: 256 << 20,
  fileBytes: 32 << 20,
  /** Sections and modules inside one another, and likewise lists, quotes and emphasis in prose. */
  nesting: 200,
  /** The default of `--timeout`: how long Coq may take over one sentence. */
  sentenceSeconds: 600,
  /** The same in a README that is only tried, whose blocks may well loop or wait for a keyboard. */
  sketchSeconds: 30,
  /** A longer hypothesis, conclusion or message is cut where a page shows it. */
  outputCharacters: 8000,
  /** An answer of many more lines is cut here on paper. On a page, one of half as many scrolls. */
  answerLines: 48,
} as const;

/** Some of Coq's output, cut to the limit with a mark. Cutting it again changes nothing. */
export function cutIfHuge(text: string): string {
  const most = limits.outputCharacters;
  if (text.length <= most) return text;
  const mark = ` … [cut at ${most} of ${text.length} characters]`;
  return text.slice(0, most - mark.length).replace(/\p{Surrogate}$/u, '') + mark;
}
