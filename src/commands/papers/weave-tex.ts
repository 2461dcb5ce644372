import { turnsOf, writeCoqTex, type CoqTexStyle, type Turn } from '../../snippets/hosts/coq-tex.js';
import { findLatexExamples } from '../../snippets/hosts/latex-find.js';
import { hasErrors } from '../../source/diagnostic.js';
import { readSource } from '../../source/source.js';
import type { CoqOptions } from './surroundings.js';
import { answerExamples } from './weave-answers.js';
import { examplesEncodingWarnings, type WeaveResult } from './weave.js';

export interface CoqTexOptions extends CoqOptions, CoqTexStyle {
  /** A failing phrase is an error. Otherwise it is a warning, and Coq's error is its answer. */
  strict?: boolean;
}

/** coq-tex's job. `turns` is all that was said, shown or not. Nothing is written. */
export async function coqTex(input: string, options: CoqTexOptions): Promise<WeaveResult & { turns: Turn[] }> {
  const source = readSource(input);
  const { examples, diagnostics: faults } = findLatexExamples(source);
  if (hasErrors(faults)) return { diagnostics: faults, turns: [] };

  const answers = await answerExamples(
    source,
    examples,
    { tolerateErrors: !options.strict, asToplevel: true },
    options,
  );
  const diagnostics = [...examplesEncodingWarnings(source, examples), ...faults, ...answers.diagnostics];
  const { transcripts } = answers;
  if (!transcripts) return { diagnostics, turns: [] };
  const answered = examples.map((example, at) => ({ example, turns: turnsOf(transcripts[at]!) }));
  return {
    content: writeCoqTex(source, answered, options),
    diagnostics,
    turns: answered.flatMap(({ turns }) => turns),
  };
}
