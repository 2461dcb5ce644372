import { isUndone } from '../syntax/command.js';
import { axioms, queries, variables } from '../syntax/keywords.js';
import { enclosing, type Sentence } from '../syntax/outline.js';
import { displayOf, filterOutput, usualDisplay } from './flags.js';
import { colourCode } from './highlight.js';
import type { DocumentOptions, LibraryInput } from './input.js';
import { cutOut, type Part, type SplitFile } from './parts.js';
import type { NoteTone } from './tree.js';

/** Adds what Coq said to the parts: states to call up, answers printed in the text, and notes. */
export function withFindings(input: LibraryInput, split: SplitFile, options: DocumentOptions): Part[] {
  const parts: Part[] = [];
  const { findings } = input;
  let failure = findings?.failure;
  const failed = failure && input.parsed.sentences[failure.sentence];
  const addFailure = (at: number): void => {
    parts.push(
      note({ start: at, end: at }, 'error', 'Checking stopped here. What follows is not checked.', failure!.message),
    );
    failure = undefined;
  };

  for (const part of split.parts) {
    // The rejected sentence itself may be hidden.
    if (failure && failed && part.start >= failed.end) addFailure(failed.end);
    if (part.kind !== 'code') {
      parts.push(part);
      continue;
    }
    const { sentence } = part;
    const flags = split.flags.get(sentence.index);
    const display = flags ? displayOf(flags) : usualDisplay;
    const isLast = part.end === sentence.end;
    const output = isLast ? filterOutput(findings?.outputs.get(sentence.index), display) : undefined;
    const answers = queries.has(sentence.command.keyword) || sentence.command.controls.includes('Fail');

    if (display.in) {
      if (output && (output.goals || !(display.pinned ?? answers))) part.state = output;
      if (display.fails && sentence.command.controls[0] === 'Fail') {
        const prefix = /^Fail\s*/.exec(input.parsed.source.text.slice(sentence.start, sentence.end))![0];
        parts.push(...cutOut(part, [{ start: sentence.start, end: sentence.start + prefix.length }]));
      } else parts.push(part);
    }
    if (!isLast) continue;
    const after = { start: part.end, end: part.end, sentence, proof: part.proof, forced: part.forced };
    const printed = display.pinned
      ? output
      : display.pinned === undefined && answers && output?.messages.length
        ? { messages: output.messages }
        : undefined;
    if (printed) parts.push({ ...after, kind: 'aside', block: { kind: 'output', ...printed, proof: part.proof } });
    const expansion = findings?.expansions.get(sentence.index);
    if (expansion) parts.push(note(after, 'expansion', 'stands for', expansion));
    if (!options.noTrustNotes) parts.push(...trustNotes(input, sentence));
  }
  if (failure) addFailure(input.parsed.source.text.length);
  return parts;
}

export function note(
  place: Pick<Part, 'start' | 'end' | 'sentence' | 'forced'>,
  tone: NoteTone,
  label: string,
  text = '',
): Part {
  const code = tone === 'error' ? [{ text }] : colourCode(text);
  return { ...place, kind: 'aside', block: { kind: 'note', tone, label, code } };
}

/** The notes due after `sentence`. Those on a theorem wait for the end of its proof, but belong to its statement. */
function trustNotes({ path, parsed, findings }: LibraryInput, sentence: Sentence): Part[] {
  const proof = sentence.stepOf?.last === sentence.index ? sentence.stepOf : undefined;
  if (sentence.provedBy || (sentence.stepOf && !proof)) return [];
  const owner = parsed.sentences[proof?.statement ?? sentence.index]!;
  const place = { start: sentence.end, end: sentence.end, sentence: owner };
  if (proof?.ending === 'Admitted' || sentence.command.keyword === 'Admit Obligations') {
    return [note(place, 'trust', 'Admitted: taken without proof')];
  }
  if (!path.endsWith('.vi') && isAxiom(sentence)) return [note(place, 'trust', 'Axiom: taken without proof')];
  const assumptions = owner.provedBy === proof ? findings?.assumptions.get(owner.index) : undefined;
  return assumptions?.length ? [note(place, 'trust', 'Rests on', assumptions.join(', '))] : [];
}

/** What a module type declares is an obligation, and a section's variable a premise. Neither is trusted. */
function isAxiom({ command, scope }: Sentence): boolean {
  const assumes = axioms.has(command.keyword) || (variables.has(command.keyword) && scope.kind !== 'section');
  return assumes && !isUndone(command) && !enclosing(scope).some(({ kind }) => kind === 'module-type');
}
