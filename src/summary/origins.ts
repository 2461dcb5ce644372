import type { Origin } from '../document/input.js';
import type { Inline, Prose } from '../syntax/markup/tree.js';
import { openingParagraph, selfContained } from '../syntax/markup/walk.js';
import { outsideSections, sentenceAt, type ParsedFile } from '../syntax/outline.js';
import { admits, declaresAxiom, isInModuleType } from '../syntax/trust.js';

/** Collects what the members of a file's modules hand on to their copies in other modules. */
export class Origins {
  /** By the index of the sentence below. */
  readonly #docs = new Map<number, Inline[] | undefined>();

  constructor(private readonly file: ParsedFile) {}

  /** To be called for each documentation comment, in order. */
  addComment(blocks: readonly Prose[], offset: number): void {
    const above = sentenceAt(this.file, offset);
    if (above && offset < above.end) return;
    this.#docs.set((above?.index ?? -1) + 1, openingParagraph(blocks));
  }

  /** By the index of the sentence. Those with nothing to hand on are left out. */
  all(): Record<number, Origin> {
    const origins: Record<number, Origin> = {};
    for (const sentence of this.file.sentences) {
      if (sentence.names.length === 0 || outsideSections(sentence.scope).kind === 'file') continue;
      const doc = this.#docs.get(sentence.index);
      const assumed = admits(sentence) ? 'admitted' : declaresAxiom(sentence) ? 'axiom' : undefined;
      if (doc || assumed)
        origins[sentence.index] = {
          doc: doc && selfContained(doc),
          assumed,
          isPromise: assumed && isInModuleType(sentence),
        };
    }
    return origins;
  }
}
