import type { Session } from '../checker/types.js';
import type { ExampleOptions } from '../syntax/markup/example-options.js';
import { evaluateExample, resetsEverything, type Evaluation, type EvaluationContext } from './evaluate.js';
import { evaluateProbe, type Probe } from './probe.js';

/** All that Coq's answers to an example depend on, besides the examples before it. */
export interface Block {
  code: string;
  options: ExampleOptions;
  /** Outside `warn` and `fail` blocks Coq rejects what it would warn about, as it does for its own manual. */
  isStrict?: boolean | undefined;
  /** If it fails, it is taken back and the run goes on. */
  isDispensable?: boolean;
  /** It only asks about this, and changes nothing. */
  probe?: Probe;
}

/** How a command judges what goes wrong, and what it wants to know. */
export type Policy = Pick<EvaluationContext, 'tolerateErrors' | 'asToplevel' | 'printsGoals'>;

/** Cuts the blocks at each `reset`. No run depends on another. */
export function splitRuns<B extends Block>(blocks: readonly B[]): B[][] {
  const runs: B[][] = [];
  for (const block of blocks) {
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
  for (const { code, options, isStrict = false, isDispensable, probe } of blocks) {
    if (rejectsWarnings !== (isStrict && !(options.warn || options.fail || options.extra))) {
      rejectsWarnings = !rejectsWarnings;
      await session.run(`Set Warnings "${rejectsWarnings ? '+' : ''}default".`);
      // These say how this Coq was built, not what the example does wrong.
      await session.run('Set Warnings "vm-compute-disabled,native-compiler-disabled".');
    }
    // A run starts from the initial state anyway.
    const before = session.state;
    const evaluation = probe
      ? await evaluateProbe(session, code, probe, context.dottedSymbols)
      : await evaluateExample(session, code, { ...options, reset: false }, { ...context, isStrict });
    evaluations.push(rejectsWarnings ? explainWarnings(evaluation) : evaluation);
    if (hasFailed(evaluation) && (!isDispensable || evaluation.fatal)) break;
    // `Reset Initial` also takes back the setting above.
    if (evaluation.phrases.some(({ start, end }) => resetsEverything(code.slice(start, end)))) rejectsWarnings = false;
    else if (hasFailed(evaluation)) await session.backTo(before);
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
