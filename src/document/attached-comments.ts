import type { ParsedFile, Sentence } from '../syntax/outline.js';
import type { Concealed } from './concealed.js';
import { lineBreaks } from './layout.js';
import type { Part } from './parts.js';

/**
 * Drops the comments that belong to hidden declarations: those that touch one from above, with no blank line between;
 * one further up that names it; and those on the line where it or a proof ends. The comments of any other dropped
 * sentence, such as a query or a hint, are the author's prose, and go only if they name something hidden. Headings stay.
 */
export function dropAttachedComments(file: ParsedFile, parts: readonly Part[], concealed: Concealed): Part[] {
  const { text } = file.source;
  const attached = new Set<Part>();
  const isLoose = (part: Part | undefined): part is Part =>
    (part?.kind === 'comment' || part?.kind === 'prose') && !part.sentence;
  const breaksBetween = (before: Part, after: Part): number =>
    lineBreaks(text, { start: before.end, end: after.start });
  const written = parts.filter(({ kind }) => kind !== 'aside');
  const trails = (at: number): boolean =>
    written[at - 1]?.kind === 'code' && breaksBetween(written[at - 1]!, written[at]!) === 0;

  written.forEach((part, at) => {
    if (part.kind !== 'code' || !(concealed.sentences.has(part.sentence.index) || part.sentence.stepOf)) return;
    if (isLoose(written[at + 1]) && trails(at + 1)) attached.add(written[at + 1]!);
    if (part.start !== part.sentence.start || part.sentence.stepOf) return;
    const ownsComments = concealed.declarations.has(part.sentence.index) && !isSetting(part.sentence);
    const names = new Set(part.sentence.names.map(({ name }) => name));
    for (let above = at - 1; isLoose(written[above]) && !trails(above); above--) {
      const comment = written[above]!;
      const said = namesIn(text.slice(comment.start, comment.end));
      const touches = breaksBetween(comment, written[above + 1]!) <= 1;
      const namesIt = said.some((name) => names.has(name));
      if (!touches && !namesIt) break;
      if (ownsComments || namesIt || said.some((name) => concealed.ownSpellings.has(name))) attached.add(comment);
    }
  });

  return parts.flatMap((part) => {
    if (!attached.has(part)) return [part];
    const headings = part.kind === 'prose' ? part.blocks.filter(({ kind }) => kind === 'heading') : [];
    return part.kind === 'prose' && headings.length > 0 ? [{ ...part, blocks: headings }] : [];
  });
}

/** A comment above `Local Open Scope` is about the code further down. */
function isSetting({ command }: Sentence): boolean {
  return /^(?:Open Scope|Close Scope|Set|Unset)$/.test(command.keyword);
}

/** The words of a comment that may be names. A short name such as `a` is also a word, so it counts only as code. */
function namesIn(comment: string): string[] {
  const long = comment.split(/[^\p{L}\p{N}_']+/u).filter(({ length }) => length > 3);
  return long.concat(comment.match(/(?<=\[)[^[\]]{1,3}(?=\])/g) ?? []);
}
