// Cuts a listing into declarations and proofs, although it may leave parts of them out.
import type { Span } from '../source/source.js';
import * as keywords from '../syntax/keywords.js';
import type { ParsedFile, Sentence } from '../syntax/outline.js';
import { rewrite } from './place.js';

/** A sentence outside proofs, with the proof that follows it. `statement` is absent if the listing starts in a proof. */
export interface Item extends Span {
  statement?: Sentence | undefined;
  proof?: Span;
  isFinished: boolean;
}

export const startsCommand = (word: string): boolean =>
  /^[A-Z]/.test(word) &&
  (!keywords.isPluginCommand(word) || keywords.modifiers.has(word) || keywords.controls.has(word));

/** The same text, but that a gap ends a sentence if a command follows it, and else is part of one. */
export function withGapsFilled(code: string, gaps: readonly Span[]): string {
  const edits = gaps.map(({ start, end }) => {
    const [, space, next = ''] = /^(\s*)(#\[|\w*)/.exec(code.slice(end, end + 200))!;
    const isLast = code.slice(end).trim() === '' || (space !== '' && (next === '#[' || startsCommand(next)));
    return { start, end, text: isLast ? '.'.padStart(end - start) : '?'.padEnd(end - start) };
  });
  return rewrite(code, edits).text;
}

export function itemsOf({ source, sentences }: ParsedFile): Item[] {
  const items: Item[] = [];
  for (const sentence of sentences) {
    const { start, end, command, stepOf } = sentence;
    const last = items.at(-1);
    const isGap = source.text.slice(start, end) === '.';
    // A query after a bare statement is not the start of its proof.
    const isStep =
      (stepOf && last?.proof) ||
      keywords.proofEnds.has(command.keyword) ||
      /^(?:Proof|[^A-Z].*|)$/.test(command.keyword);
    const isInProof = last && !last.isFinished && (!last.statement || last.statement.provedBy || last.proof);
    const continues = isGap ? isInProof : isStep && last && (isInProof || (stepOf && !last.isFinished));
    if (continues) Object.assign(last!, { end, proof: { start: last!.proof?.start ?? last!.end, end } });
    else if (isGap) continue;
    else
      items.push(
        isStep
          ? { start, end, proof: { start: last?.end ?? 0, end }, isFinished: false }
          : { start, end, statement: sentence, isFinished: false },
      );
    const endsProof =
      keywords.proofEnds.has(command.keyword) || (stepOf?.ending === 'term' && stepOf.last === sentence.index);
    if (endsProof) items.at(-1)!.isFinished = true;
  }
  return items;
}
