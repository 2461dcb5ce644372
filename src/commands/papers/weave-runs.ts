import { resolve } from 'node:path';
import { withText } from '../../checker/printed.js';
import type { Session, State } from '../../checker/types.js';
import type { CheckedProject } from '../../checking/check.js';
import { findRequirements, requiredByFlags, type Requirement } from '../../project/requirements.js';
import type { Evaluation } from '../../snippets/evaluate.js';
import { evaluateRun, type Policy } from '../../snippets/runs.js';
import type { Step } from '../../snippets/steps.js';
import { sourceOfText } from '../../source/source.js';
import { parseFile } from '../../syntax/outline.js';
import type { CoqOptions } from './surroundings.js';

export interface EvaluatedRun {
  /** Its key in the cache. */
  key: string;
  steps: readonly Step[];
  /** Up to the step that has ended the run. */
  evaluations: readonly Evaluation[];
}

export function requirementsOf(examples: readonly { code: string }[]): Requirement[] {
  return examples.flatMap(({ code }) => findRequirements(parseFile(sourceOfText('', code))));
}

/** One Coq serves all the runs that are not in the cache, and starts only if there is one. */
export async function evaluateRuns(
  project: CheckedProject,
  runs: readonly Step[][],
  policy: Policy,
  { width, flags }: CoqOptions,
): Promise<EvaluatedRun[]> {
  const { compiler } = project;
  let coq: { session: Session; initial: State } | undefined;
  const evaluate = async (steps: readonly Step[]): Promise<Evaluation[]> => {
    if (coq) await coq.session.backTo(coq.initial);
    else {
      const session = await compiler.checker.open(project.environment('Top'));
      coq = { session, initial: session.state };
    }
    const evaluations = await evaluateRun(coq.session, steps, policy);
    for (const { phrases, problems } of evaluations) {
      for (const phrase of phrases)
        phrase.messages = phrase.messages.map((each) => withText(each, compiler.workspace.withoutPaths(each.text)));
      for (const problem of problems) problem.message = compiler.workspace.withoutPaths(problem.message);
    }
    return evaluations;
  };

  // What is quoted may come from a library that no step requires, and of which the key says nothing.
  const quotedLibraries = (evaluations: readonly Evaluation[]): string =>
    evaluations
      .flatMap(({ known }) => (known?.library ? compiler.installed.library({ name: known.library }) : []))
      .join();

  const evaluated: EvaluatedRun[] = [];
  for (const steps of runs) {
    const content = steps.map(({ code, options, isStrict, isDispensable, probe }) => [
      code,
      options,
      isStrict,
      isDispensable,
      probe,
    ]);
    const key = compiler.key(
      'paper',
      project.fingerprint,
      filesRead(project, steps, flags),
      policy,
      width,
      flags,
      content,
    );
    const stored = compiler.cache.get<{ evaluations: Evaluation[]; quoted: string }>(key);
    const cached = stored && stored.quoted === quotedLibraries(stored.evaluations) ? stored.evaluations : undefined;
    const evaluations = cached ?? (await evaluate(steps));
    evaluated.push({ key, steps, evaluations });
    if (evaluations.at(-1)!.fatal) break;
    if (!cached) compiler.cache.put(key, { evaluations, quoted: quotedLibraries(evaluations) });
  }
  await coq?.session.close();
  return evaluated;
}

/** The hashes of the files outside the project that examples require or load, and of any that a flag names. */
function filesRead({ compiler }: CheckedProject, steps: readonly Step[], flags: readonly string[] = []): string[] {
  const folders = compiler.project.loadPaths.map(({ directory }) => directory);
  const requirements = requirementsOf(steps);
  const libraries = [...requirements.filter((each) => each.kind === 'require'), ...requiredByFlags(flags)];
  const loaded = requirements
    .filter(({ kind }) => kind === 'load')
    .flatMap(({ name }) => ['.', ...folders].map((folder) => resolve(folder, name)));
  return [
    ...libraries.map((name) => compiler.installed.library(name)),
    ...[...loaded, ...flags].flatMap((path) => [path, `${path}.v`]).map((path) => compiler.installed.file(path)),
  ];
}
