import type { Session } from '../checker/types.js';
import type { ExampleOptions } from '../syntax/markup/example-options.js';
import { evaluateExample, resetsEverything, type Evaluation, type EvaluationContext } from './evaluate.js';

/** All that Coq's answers to an example depend on, besides the examples before it. */
export interface Block {
  code: string;
  options: ExampleOptions;
}

/** How a kind of document judges what goes wrong. */
export interface Policy extends Pick<EvaluationContext, 'tolerateErrors' | 'tolerateSuccess' | 'asToplevel'> {
  /** Outside `warn` and `fail` blocks Coq rejects what it would warn about, as it does for its own manual. */
  warningsAreErrors?: boolean;
}

/** The blocks that Coq runs, cut at each `reset`. No run depends on another. */
export function splitRuns<B extends Block>(blocks: readonly B[]): B[][] {
  const runs: B[][] = [];
  for (const block of blocks) {
    if (block.options.unchecked || block.options.quote) continue;
    if (block.options.reset || runs.length === 0) runs.push([]);
    runs.at(-1)!.push(block);
  }
  return runs;
}

const hasFailed = ({ problems }: Evaluation): boolean => problems.some(({ severity }) => severity === 'error');

/** Evaluates the blocks in order, from the session's present state, up to the first that fails: the rest rely on it. */
export async function evaluateRun(session: Session, blocks: readonly Block[], policy: Policy): Promise<Evaluation[]> {
  const context = { ...policy, initial: session.state, dottedSymbols: new Set<string>() };
  const evaluations: Evaluation[] = [];
  let rejectsWarnings = false;
  for (const { code, options } of blocks) {
    if (policy.warningsAreErrors && rejectsWarnings === (options.warn || options.fail || options.extra)) {
      rejectsWarnings = !rejectsWarnings;
      await session.run(`Set Warnings "${rejectsWarnings ? '+' : ''}default".`);
      // These say how this Coq was built, not what the example does wrong.
      await session.run('Set Warnings "vm-compute-disabled,native-compiler-disabled".');
    }
    // A run starts from the initial state anyway.
    const evaluation = await evaluateExample(session, code, { ...options, reset: false }, context);
    evaluations.push(rejectsWarnings ? explainWarnings(evaluation) : evaluation);
    if (hasFailed(evaluation)) break;
    // `Reset Initial` also takes back the setting above.
    if (evaluation.phrases.some(({ start, end }) => resetsEverything(code.slice(start, end)))) rejectsWarnings = false;
  }
  return evaluations;
}

function explainWarnings(evaluation: Evaluation): Evaluation {
  // A warning ends with its name and categories, in brackets.
  const problems = evaluation.problems.map((problem) =>
    problem.severity === 'error' && /\s\[[a-z][\w.-]*(?:,[\w.-]+)+\]\s*$/.test(problem.message)
      ? { ...problem, message: `${problem.message}\nThis is a warning of Coq's. To show it, add the option "warn".` }
      : problem,
  );
  return { ...evaluation, problems };
}
