import { describeChecker } from '../../checker/select.js';
import { SessionUnavailableError } from '../../checker/types.js';
import type { GuideInput } from '../../document/input.js';
import type { ProseParser } from '../../document/prose.js';
import type { LibraryName } from '../../project/names.js';
import { hasErrors, type Diagnostic } from '../../source/diagnostic.js';
import { withoutSessions } from './diagnostics.js';
import {
  evaluateGroup,
  examplesIn,
  groupContent,
  needsOfExamples,
  placeResults,
  requiredByExamples,
  type ExampleResult,
} from './examples.js';
import type { World } from './plan.js';
import type { Guide } from '../read-guides.js';
import type { Outcomes } from './schedule.js';
import type { Workbench } from './workbench.js';

export interface GuideContext {
  bench: Workbench;
  world: World;
  outcomes: Outcomes;
  parseProse: ProseParser;
}

export interface CheckedGuide {
  input: GuideInput;
  diagnostics: Diagnostic[];
  /** Undefined if it has nothing to check. */
  ran?: boolean;
  required?: LibraryName[];
}

export const uncheckedGuide = (guide: Guide, note: string): CheckedGuide => ({
  input: { ...guide, status: { kind: 'unchecked', note } },
  diagnostics: [],
});

/** Evaluates a guide's examples, in one session that can require the project. */
export async function checkGuide(
  guide: Guide,
  { bench, world, outcomes, parseProse }: GuideContext,
): Promise<CheckedGuide> {
  const examples = examplesIn(parseProse(guide.source, { start: 0, end: guide.source.text.length }, 'guide').blocks);
  if (examples.length === 0) return uncheckedGuide(guide, '');

  const { units: needs, installed } = needsOfExamples(bench, world, examples);
  const broken = needs.find((unit) => !outcomes.of.get(unit)!.compiled?.vo);
  if (broken) return uncheckedGuide(guide, `Not checked: its examples need ${broken.library}, which did not compile.`);

  const setting = outcomes.setting(needs, 'Top');
  const key = bench.key(
    'guide',
    setting.flags,
    needs.map(setting.voOf),
    installed,
    groupContent({ after: -1, examples }),
  );
  let results = bench.cache.get<ExampleResult[]>(key);
  const ran = !results;
  try {
    results ??= await bench.pool.run(0, () =>
      bench.withSession(setting, async (session) => {
        const evaluated = await evaluateGroup(session, examples, (text) => bench.workspace.withoutPaths(text));
        if (!evaluated.fatal) bench.cache.put(key, evaluated.results);
        return evaluated.results;
      }),
    );
  } catch (error) {
    if (!(error instanceof SessionUnavailableError)) throw error;
    return {
      ...uncheckedGuide(guide, 'Not checked: this Coq cannot run examples.'),
      diagnostics: [withoutSessions(error)],
    };
  }
  const { evaluated, diagnostics } = placeResults(guide.source, examples, results);
  const kind = hasErrors(diagnostics) ? 'failed' : 'checked';
  return {
    input: { ...guide, status: { kind, prover: describeChecker(bench.checker) }, examples: evaluated },
    diagnostics,
    ran,
    required: requiredByExamples(examples),
  };
}
