import type { Session, State } from '../checker/types.js';
import { resetsEverything, type Problem } from '../snippets/evaluate.js';
import type { RawExample } from '../syntax/markup/tree.js';
import { errorIn, evaluateOne, type ExampleResult } from './examples.js';
import type { Cleaner } from './messages.js';

/* A README is written for a forge, where nothing checks it. Its blocks with no option are *sketches*, which may fail. */

export interface Trial {
  /** They end early if Coq was lost over a block that is no sketch. */
  results: ExampleResult[];
  /** A sketch started a proof that nothing ends. */
  leavesProof?: boolean;
  /** Coq died or timed out, which it may not in another run. */
  fatal: boolean;
}

/** What forges and site generators read after a block's language: `{1,3}`, `title="A.v"`. */
const foreignOption = /\{[^{}]*\}|(?<![\w-])(?!quote=|snippet=)[\w-]+=(?:"[^"]*"|'[^']*'|[^\s,]*)/g;

const isSketch = ({ options }: RawExample): boolean => /^[\s,]*$/.test(options.replace(foreignOption, ''));

/** Evaluates the blocks in order, as if the sketches that Coq refuses were not there. */
export async function tryExamples(
  withSession: <T>(job: (session: Session) => Promise<T>) => Promise<T>,
  examples: readonly RawExample[],
  clean: Cleaner,
): Promise<Trial> {
  const refusals = new Map<RawExample, Problem>();
  let fatal = false;

  /** Undefined if a refused sketch cannot be undone, so that the others need a new session. */
  const tryAll = async (session: Session): Promise<Trial | undefined> => {
    const run = { session, initial: session.state, clean };
    const results: ExampleResult[] = [];
    let isInSketchedProof = false;
    let leavesProof = false;
    for (const example of examples) {
      if (!refusals.has(example)) {
        const before = session.state;
        const sketch = isSketch(example);
        const block = sketch ? { ...example, options: '' } : example;
        const tried = await tryBlock(run, block, isInSketchedProof);
        const error = errorIn(tried.result);
        fatal ||= tried.fatal;
        if (!sketch || !error) {
          results.push(tried.result);
          if (tried.fatal) return { results, fatal };
          leavesProof ||= tried.gaveUpProof;
          isInSketchedProof = (sketch || (isInSketchedProof && !tried.gaveUpProof)) && !!(await session.goals());
          continue;
        }
        refusals.set(example, error);
        if (!tried.canUndo) return undefined;
        await session.backTo(before);
      }
      results.push({ phrases: [], problems: [], refusal: refusals.get(example) });
    }
    return { results, leavesProof: leavesProof || isInSketchedProof, fatal };
  };

  // Each new session has one more sketch to pass over, so this ends.
  for (;;) {
    const trial = await withSession(tryAll);
    if (trial) return trial;
  }
}

interface Tried {
  result: ExampleResult;
  fatal: boolean;
  /** The session can still go back to where the block began. */
  canUndo: boolean;
  gaveUpProof: boolean;
}

/** A README often states a lemma and leaves its proof out. A block that fails inside such a proof is tried outside it. */
async function tryBlock(
  { session, initial, clean }: { session: Session; initial: State; clean: Cleaner },
  block: RawExample,
  isInSketchedProof: boolean,
): Promise<Tried> {
  const before = session.state;
  const evaluate = async (gaveUpProof: boolean): Promise<Tried> => {
    const { result, fatal } = await evaluateOne(session, block, initial, clean);
    const hasReset =
      /\b(?:reset|restart)\b/.test(block.options) ||
      result.phrases.some(({ start, end }) => resetsEverything(block.text.slice(start, end)));
    return { result, fatal, canUndo: !fatal && !hasReset, gaveUpProof };
  };

  const inside = await evaluate(false);
  if (!isInSketchedProof || !errorIn(inside.result) || !inside.canUndo) return inside;
  // The first lets the block use the lemma, and the second lets it state the lemma again.
  for (const ending of ['Admitted.', 'Abort All.']) {
    await session.backTo(before);
    const { fatal } = await session.run(ending);
    if (fatal) return { ...inside, fatal, canUndo: false };
    const outside = await evaluate(true);
    if (!errorIn(outside.result) || !outside.canUndo) return outside;
  }
  await session.backTo(before);
  return inside;
}
