/** The limits that docs/limits.md states. Past one, tsqdoc refuses; below, it stays linear. */
export const limits = {
  fileBytes: 32 << 20,
  /** Sections and modules inside one another, and likewise lists, quotes and emphasis in prose. */
  nesting: 200,
  /** The default of `--timeout`: how long Coq may take over one sentence. */
  sentenceSeconds: 600,
  /** A longer hypothesis, conclusion or message is cut where a page shows it. */
  outputCharacters: 8000,
} as const;
