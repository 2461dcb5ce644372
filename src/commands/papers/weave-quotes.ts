import type { ScriptStep } from '../../interfaces/types.js';
import { evaluateExample, type Phrase } from '../../snippets/evaluate.js';
import type { Example } from '../../snippets/example.js';
import { moveSpans } from '../../snippets/excerpt.js';
import { isBlank } from '../../source/lines.js';
import type { Transcript } from '../../snippets/present.js';
import { createQuoter, type Quotation } from '../../snippets/quote.js';
import { InputError, type Diagnostic } from '../../source/diagnostic.js';
import { groupBy } from '../../source/group.js';
import { errorAt, locate, warningAt } from '../../source/position.js';
import type { Source } from '../../source/source.js';
import { mayShowAnswers, usualOptions } from '../../syntax/markup/example-options.js';
import type { CheckedProject } from '../../checking/check.js';
import { dependenciesOf, providersOf, type Unit } from '../../checking/unit.js';
import { definitionsInScopes } from '../../summary/project.js';
import type { Surroundings } from './surroundings.js';

/** Fills the examples that quote the project. Their answers are those at that place of the quoted file. */
export async function quoteExamples(
  project: Surroundings,
  source: Source,
  examples: readonly Example[],
  width: number | undefined,
): Promise<{ transcripts: Map<Example, Transcript>; diagnostics: Diagnostic[] }> {
  const { units } = project.compiler.plan;
  if (!examples.some(({ options }) => options.quote)) return { transcripts: new Map(), diagnostics: [] };
  const linked = await project.link();
  const quoter = createQuoter(units, {
    definitionsOf: (path) => definitionsInScopes(linked.index.files.get(path)!),
    symbolsOf: (path) => linked.symbolsOf(path),
  });
  const diagnostics: Diagnostic[] = [];
  const quoted: (Quotation<Unit> & { example: Example })[] = [];
  for (const example of examples) {
    const { quote } = example.options;
    if (!quote) continue;
    const found = !isBlank(example.code)
      ? { problem: 'A block that quotes the project must be empty. Move this code into a block of its own.' }
      : units.length === 0
        ? { problem: `There is no project here to quote "${quote.name}" from. Name one with --project.` }
        : await quoter(quote);
    for (const message of example.options.warnings ?? []) diagnostics.push(warningAt(source, example.header, message));
    if ('problem' in found) diagnostics.push(errorAt(source, example.header, found.problem));
    else quoted.push({ ...found, example });
  }

  const transcripts = new Map<Example, Transcript>();
  for (const [unit, quotations] of groupBy(quoted, ({ file }) => file)) {
    const answered = quotations.filter(({ example, code }) => mayShowAnswers(example.options, code));
    const phrases = answered.length > 0 ? await answersIn(project, unit, answered, width) : [];
    for (const { example, code, copies, symbols } of quotations) {
      transcripts.set(example, { code, symbols, phrases: moveSpans(phrases, copies) });
    }
  }
  return { transcripts, diagnostics };
}

/** Runs a file up to the last quoted sentence. The spans of the phrases lie in that file. */
async function answersIn(
  { compiler, outcomes, fingerprint }: CheckedProject,
  unit: Unit,
  quotations: readonly Quotation<Unit>[],
  width: number | undefined,
): Promise<Phrase[]> {
  const copies = quotations.flatMap((quotation) => quotation.copies);
  // Of the steps that one sentence stands for, the last gives its answer.
  const shown = unit.script.steps.filter(({ role }) => role === 'written' || role === 'expansion');
  const answering = new Map(shown.map((step) => [step.host, step]));
  const isQuoted = (step: ScriptStep): boolean =>
    answering.get(step.host) === step &&
    copies.some(({ start, end }) => start <= step.host!.start && step.host!.start < end);
  const steps = unit.script.steps.slice(0, unit.script.steps.findLastIndex(isQuoted) + 1);
  const wanted = steps.filter(isQuoted);
  if (wanted.length === 0) return [];

  const key = compiler.key(
    'quote',
    fingerprint,
    unit.library,
    unit.flags,
    width,
    steps.map((step) => [step.text, isQuoted(step)]),
  );
  let phrases = compiler.cache.get<Phrase[]>(key);
  if (!phrases) {
    const needs = dependenciesOf(unit, providersOf(compiler.plan.units, 'interfaces'));
    const setting = { ...outcomes.setting(needs, unit.library), flags: unit.flags, unit };
    phrases = await compiler.withEnvironment(setting, async (environment) => {
      const session = await compiler.checker.open({ ...environment, width });
      const context = { dottedSymbols: new Set<string>(), library: unit.library };
      const found: Phrase[] = [];
      for (const step of steps) {
        const options = { ...usualOptions, warn: true, display: isQuoted(step) ? ('all' as const) : ('none' as const) };
        const { phrases, problems } = await evaluateExample(session, step.text, options, context);
        if (problems[0]) throw new InputError(problems[0].message, step.host && locate(unit.parsed.source, step.host));
        if (isQuoted(step)) found.push(phrases.at(-1)!);
      }
      await session.close();
      return found;
    });
    compiler.cache.put(key, phrases);
  }
  return phrases.map((phrase, index) => ({
    ...phrase,
    start: wanted[index]!.host!.start,
    end: wanted[index]!.host!.end,
  }));
}
