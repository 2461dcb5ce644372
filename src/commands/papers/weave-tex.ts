import { dirname } from 'node:path';
import { unmappedWarnings, type Unmapped } from '../../render/latex/escape.js';
import { turnsOf, writeCoqTex, type CoqTexStyle, type Turn } from '../../snippets/hosts/coq-tex.js';
import { findLatexExamples } from '../../snippets/hosts/latex/find.js';
import { hasErrors } from '../../source/diagnostic.js';
import { warningAt } from '../../source/position.js';
import { readSource } from '../../source/source.js';
import { refuseInvalidOptions } from '../valid-options.js';
import { usualWidth, type CoqOptions } from './surroundings.js';
import { answerExamples } from './weave-answers.js';
import { examplesEncodingWarnings, type WeaveResult } from './weave.js';

export interface CoqTexOptions extends CoqOptions, CoqTexStyle {
  /** A failing phrase is an error. Otherwise it is a warning, and Coq's error is its answer. */
  strict?: boolean;
}

/** coq-tex's job. `turns` is all that was said, shown or not. Nothing is written. */
export async function coqTex(input: string, options: CoqTexOptions = {}): Promise<WeaveResult & { turns: Turn[] }> {
  refuseInvalidOptions(options);
  const source = readSource(input);
  const found = findLatexExamples(source, { readsSkipped: true });
  if (hasErrors(found.diagnostics)) return { diagnostics: found.diagnostics, turns: [] };

  const examples = found.examples.filter(({ role }) => role === undefined);
  const policy = { tolerateErrors: !options.strict, asToplevel: true };
  const answers = await answerExamples(dirname(input), examples, policy, {
    ...options,
    width: options.width ?? usualWidth,
  });
  const diagnostics = [...examplesEncodingWarnings(source, examples), ...found.diagnostics, ...answers.diagnostics];
  const { transcripts } = answers;
  if (!transcripts) return { diagnostics, turns: [] };
  const answered = examples.map((example) => ({ example, turns: transcripts.get(example)!.flatMap(turnsOf) }));
  const unmapped: Unmapped = new Set();
  const content = writeCoqTex(source, answered, options, unmapped);
  const undefinedHere = [...unmapped].filter((character) => !found.setup.characters.has(character));
  const ignored = found.examples.find(
    ({ role, look = {} }) => role ?? Object.values(look).some((value) => value !== undefined),
  );
  if (ignored)
    diagnostics.push(
      warningAt(
        source,
        ignored.header,
        'Terms, captions, labels, numbers, printing rules and overlays are for "tsqdoc weave". Here they are passed over.',
      ),
    );
  return {
    content,
    diagnostics: [...diagnostics, ...unmappedWarnings(undefinedHere)],
    turns: answered.flatMap(({ turns }) => turns),
  };
}
