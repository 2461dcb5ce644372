import { dirname, resolve } from 'node:path';
import { withText } from '../../checker/printed.js';
import type { Session, State } from '../../checker/types.js';
import { findRequirements, type Requirement } from '../../project/requirements.js';
import { requiredByFlags } from '../../project/requirements.js';
import type { Evaluation } from '../../snippets/evaluate.js';
import type { Example } from '../../snippets/example.js';
import { locateProblems } from '../../snippets/place.js';
import type { Transcript } from '../../snippets/present.js';
import { evaluateRun, splitRuns, type Policy } from '../../snippets/runs.js';
import { hasErrors, type Diagnostic } from '../../source/diagnostic.js';
import { sourceOfText, type Source } from '../../source/source.js';
import { parseFile } from '../../syntax/outline.js';
import type { CheckedProject } from '../../checking/check.js';
import { checkSurroundings, type CoqOptions } from './surroundings.js';
import { linkExamples, type EvaluatedRun, type Links } from './weave-links.js';
import { quoteExamples } from './weave-quotes.js';

export interface Answers {
  /** One for each example; none if there is an error. */
  transcripts?: Transcript[];
  links?: Links | undefined;
  diagnostics: Diagnostic[];
}

/** Gives each example of a document its code and Coq's answers. What the cache holds is not run again. */
export async function answerExamples(
  source: Source,
  examples: readonly Example[],
  policy: Policy,
  options: CoqOptions & { site?: string },
): Promise<Answers> {
  const runs = splitRuns(examples);
  const hasQuotes = examples.some(({ options }) => options.quote);
  if (runs.length === 0 && !hasQuotes) {
    return { transcripts: examples.map(({ code }) => ({ code, phrases: [] })), diagnostics: [] };
  }
  const requirements = requirementsOf(runs.flat());
  const project = await checkSurroundings(dirname(source.path), { requirements, project: hasQuotes }, options);
  try {
    if (hasErrors(project.diagnostics)) return { diagnostics: project.diagnostics };
    const quoted = await quoteExamples(project, source, examples, options.width);
    const evaluated = await evaluateRuns(project, runs, policy, options);
    const { transcripts } = quoted;
    const located = [...quoted.diagnostics];
    for (const { blocks, evaluations } of evaluated) {
      evaluations.forEach(({ phrases, problems }, index) => {
        const example = blocks[index]!;
        transcripts.set(example, { code: example.code, phrases });
        for (const diagnostic of locateProblems(source, problems, example)) located.push(diagnostic);
      });
    }
    located.sort((a, b) => (a.location?.line ?? 0) - (b.location?.line ?? 0));
    const diagnostics = [...project.diagnostics, ...located];
    if (hasErrors(diagnostics)) return { diagnostics };

    const links = options.site === undefined ? undefined : await linkExamples(project, evaluated, options.site);
    const transcriptOf = (example: Example): Transcript => ({
      symbols: links?.symbols.get(example),
      ...(transcripts.get(example) ?? { code: example.code, phrases: [] }),
    });
    return { transcripts: examples.map(transcriptOf), links, diagnostics };
  } finally {
    await project.close();
  }
}

function requirementsOf(examples: readonly Example[]): Requirement[] {
  return examples.flatMap(({ code }) => findRequirements(parseFile(sourceOfText('', code))));
}

/** One Coq serves all the runs that are not in the cache, and starts only if there is one. */
async function evaluateRuns(
  project: CheckedProject,
  runs: readonly Example[][],
  policy: Policy,
  { width, flags }: CoqOptions,
): Promise<EvaluatedRun[]> {
  const { compiler } = project;
  let coq: { session: Session; initial: State } | undefined;
  const evaluate = async (blocks: readonly Example[]): Promise<Evaluation[]> => {
    if (coq) await coq.session.backTo(coq.initial);
    else {
      const session = await compiler.checker.open(project.environment('Top'));
      coq = { session, initial: session.state };
    }
    const evaluations = await evaluateRun(coq.session, blocks, policy);
    for (const { phrases, problems } of evaluations) {
      for (const phrase of phrases)
        phrase.messages = phrase.messages.map((each) => withText(each, compiler.workspace.withoutPaths(each.text)));
      for (const problem of problems) problem.message = compiler.workspace.withoutPaths(problem.message);
    }
    return evaluations;
  };

  const evaluated: EvaluatedRun[] = [];
  for (const blocks of runs) {
    const content = blocks.map(({ code, options }) => [code, options]);
    const key = compiler.key(
      'examples',
      project.fingerprint,
      filesRead(project, blocks, flags),
      policy,
      width,
      flags,
      content,
    );
    const cached = compiler.cache.get<Evaluation[]>(key);
    const evaluations = cached ?? (await evaluate(blocks));
    evaluated.push({ key, blocks, evaluations });
    if (evaluations.at(-1)!.fatal) break;
    if (!cached) compiler.cache.put(key, evaluations);
  }
  await coq?.session.close();
  return evaluated;
}

/** The hashes of the files outside the project that examples require or load, and of any that a flag names. */
function filesRead({ compiler }: CheckedProject, blocks: readonly Example[], flags: readonly string[] = []): string[] {
  const folders = compiler.project.loadPaths.map(({ directory }) => directory);
  const requirements = requirementsOf(blocks);
  const libraries = [...requirements.filter((each) => each.kind === 'require'), ...requiredByFlags(flags)];
  const loaded = requirements
    .filter(({ kind }) => kind === 'load')
    .flatMap(({ name }) => ['.', ...folders].map((folder) => resolve(folder, name)));
  return [
    ...libraries.map((name) => compiler.installed.library(name)),
    ...[...loaded, ...flags].flatMap((path) => [path, `${path}.v`]).map((path) => compiler.installed.file(path)),
  ];
}
