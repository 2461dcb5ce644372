import type { PrintingTable } from '../../document/printing.js';
import { Declarations, importsFor } from '../../snippets/declared.js';
import type { Evaluation, Problem } from '../../snippets/evaluate.js';
import type { Example } from '../../snippets/example.js';
import { Listings } from '../../snippets/listings.js';
import { locateProblems } from '../../snippets/place.js';
import type { Transcript } from '../../snippets/present.js';
import { printingOf } from '../../snippets/printing.js';
import { splitRuns, type Policy } from '../../snippets/runs.js';
import { blockStep, quoteStep, termStep, type Step } from '../../snippets/steps.js';
import { hasErrors, type Diagnostic } from '../../source/diagnostic.js';
import { sourceOfText } from '../../source/source.js';
import { parseFile } from '../../syntax/outline.js';
import { checkSurroundings, readSurroundings, type CoqOptions } from './surroundings.js';
import { linkExamples, type Links } from './weave-links.js';
import { namesQuotedBy, Quotations } from './weave-quotes.js';
import { evaluateRuns, requirementsOf, type EvaluatedRun } from './weave-runs.js';

export interface Answers {
  /** For each example, and for each name that it quotes; none if there is an error. */
  transcripts?: Map<Example, Transcript[]>;
  links?: Links | undefined;
  /** Only if some example has asked for the rules. */
  printing?: PrintingTable | undefined;
  diagnostics: Diagnostic[];
}

/** Gives the examples of a document in `folder` their code and Coq's answers. What the cache holds is not run again. */
export async function answerExamples(
  folder: string,
  examples: readonly Example[],
  policy: Policy,
  options: CoqOptions & { site?: string; printing?: boolean },
): Promise<Answers> {
  const transcripts = new Map(
    examples.map((example): [Example, Transcript[]] => [example, [{ code: example.code, phrases: [] }]]),
  );
  const ownFiles = () => examples.map(({ code }) => parseFile(sourceOfText('', code)));
  const prints = options.printing || examples.some(({ look }) => look?.printing);
  const checked = examples.filter(({ options }) => !options.unchecked);
  if (checked.length === 0)
    return { transcripts, printing: prints ? printingOf(ownFiles()) : undefined, diagnostics: [] };

  const readsProject = checked.some(({ role, options }) => role ?? options.quote);
  const around = await readSurroundings(
    folder,
    { requirements: requirementsOf(checked), project: readsProject },
    options,
  );
  const declared = new Declarations(around.sources?.files ?? []);
  const { steps, diagnostics: drifted } = planSteps(checked, declared);
  const libraries = checked.flatMap(({ role, code, options: { quote } }) =>
    quote?.kind === 'snippet'
      ? declared.librariesMarking(quote.name)
      : role === 'term'
        ? [...declared.find(code.trim()), ...declared.usedIn(code)].map(({ library }) => library)
        : namesQuotedBy(quote).flatMap((name) => declared.librariesFor(name)),
  );
  const project = await checkSurroundings(around, { libraries, requirements: requirementsOf(steps) }, options);
  try {
    if (hasErrors(project.diagnostics)) return { diagnostics: project.diagnostics };
    const runs = await evaluateRuns(project, splitRuns(steps), policy, options);
    const quotations = new Quotations(project, declared, runs);
    const located = [
      ...drifted,
      ...problemsOf(runs),
      ...(await quotations.fill(checked, transcripts, policy, options.width)),
    ];
    const files = [...new Set(examples.map(({ source }) => source.path))];
    const orderOf = ({ location }: Diagnostic): number =>
      location ? files.indexOf(location.file) * 1e7 + location.line : -1;
    const diagnostics = [...project.diagnostics, ...located.sort((a, b) => orderOf(a) - orderOf(b))];
    if (hasErrors(diagnostics)) return { diagnostics };

    const links = options.site === undefined ? undefined : await linkExamples(project, runs, options.site);
    for (const { steps: own, evaluations } of runs) {
      own.forEach(({ example, probe }, at) => {
        const { phrases, refusal, neededImports } = evaluations[at]!;
        // Without links, nothing says what the names of other terms are, and all terms must look alike.
        const isResolved = links && (refusal || neededImports);
        if (example.role === 'listing' || probe?.kind === 'quote' || isResolved) return;
        transcripts.set(example, [
          { code: example.code, phrases: probe ? [] : phrases, symbols: links?.symbols.get(example) },
        ]);
      });
    }
    const printing = prints
      ? printingOf([...project.compiler.plan.units.map(({ parsed }) => parsed), ...ownFiles()])
      : undefined;
    return { transcripts, links, printing, diagnostics };
  } finally {
    await project.close();
  }
}

/** Coq is asked about a quoted name only if the project's text does not have it. */
function planSteps(examples: readonly Example[], declared: Declarations): { steps: Step[]; diagnostics: Diagnostic[] } {
  const listings = examples.some(({ role }) => role === 'listing') ? new Listings(declared) : undefined;
  const steps = examples.flatMap((example) => {
    const { role, options } = example;
    if (role === 'listing') return listings!.stepsOf(example);
    if (role === 'term') return termStep(example, [...new Set(declared.usedIn(example.code).flatMap(importsFor))]);
    if (options.quote)
      return namesQuotedBy(options.quote).flatMap((name) =>
        declared.find(name).length > 0 ? [] : quoteStep(example, name),
      );
    listings?.noteBlock(example);
    return blockStep(example);
  });
  listings?.finish();
  return { steps, diagnostics: listings?.diagnostics ?? [] };
}

/** A listing is told of its first error only. */
function problemsOf(runs: readonly EvaluatedRun[]): Diagnostic[] {
  const remedy = 'If the listing is only a sketch, put "% tsqdoc: unchecked" on the line before it.';
  const failed = new Set<Example>();
  const ofListing = (example: Example, { problems, refusal }: Evaluation): Problem[] =>
    [...problems, ...(refusal ? [refusal] : [])].flatMap((problem) => {
      if (failed.has(example)) return [];
      if (problem.severity !== 'error') return problem;
      failed.add(example);
      return { ...problem, message: `${problem.message.trimEnd()}\n${remedy}` };
    });
  return runs.flatMap(({ steps, evaluations }) =>
    evaluations.flatMap((evaluation, at) => {
      const { example, place } = steps[at]!;
      const problems = example.role === 'listing' ? ofListing(example, evaluation) : evaluation.problems;
      return locateProblems(example.source, problems, { place, header: example.header });
    }),
  );
}
