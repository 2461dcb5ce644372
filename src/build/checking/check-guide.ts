import { SessionUnavailableError } from '../../checker/types.js';
import type { GuideInput } from '../../document/input.js';
import type { ProseParser } from '../../document/prose.js';
import type { LibraryName } from '../../project/names.js';
import { findRequirements } from '../../project/requirements.js';
import type { Resolver } from '../../project/resolve.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { sourceOfText } from '../../source/source.js';
import { parseFile } from '../../syntax/outline.js';
import { evaluateGroup, examplesIn, groupContent, placeResults, type ExampleResult } from './examples.js';
import type { World } from './plan.js';
import type { Guide } from '../read-guides.js';
import type { Outcomes } from './schedule.js';
import type { Workbench } from './workbench.js';

export interface GuideContext {
  bench: Workbench;
  resolver: Resolver;
  world: World;
  outcomes: Outcomes;
  parseProse: ProseParser;
  prover: string;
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
  { bench, resolver, world, outcomes, parseProse, prover }: GuideContext,
): Promise<CheckedGuide> {
  const examples = examplesIn(parseProse(guide.source, { start: 0, end: guide.source.text.length }, 'guide').blocks);
  if (examples.length === 0) return uncheckedGuide(guide, 'This page has no Coq examples to check.');

  const names = examples
    .flatMap(({ text }) => findRequirements(parseFile(sourceOfText('', text))))
    .filter((requirement) => requirement.kind === 'require');
  const required = names.flatMap((name) => resolver.require(name) ?? []);
  const needs = required.flatMap(({ library }) => world.get(library) ?? []);
  const broken = needs.find((unit) => !outcomes.of.get(unit)!.compiled?.vo);
  if (broken) return uncheckedGuide(guide, `Not checked: its examples need ${broken.library}, which did not compile.`);

  const setting = outcomes.setting(needs, 'Top');
  const installed = required.map((found) => (found.kind === 'compiled' ? bench.hashOfFile(found.voPath) : ''));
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
      bench.withEnvironment(setting, async (environment) => {
        const session = await bench.checker.open(environment);
        const evaluated = await evaluateGroup(session, examples).finally(() => session.close());
        if (!evaluated.fatal) bench.cache.put(key, evaluated.results);
        return evaluated.results;
      }),
    );
  } catch (error) {
    if (!(error instanceof SessionUnavailableError)) throw error;
    return {
      ...uncheckedGuide(guide, 'Not checked: this Coq cannot run examples.'),
      diagnostics: [{ severity: 'warning', message: `${error.message} Proof states and examples are left out.` }],
    };
  }
  const { evaluated, diagnostics } = placeResults(guide.source, examples, results);
  const kind = diagnostics.some(({ severity }) => severity === 'error') ? 'failed' : 'checked';
  return { input: { ...guide, status: { kind, prover }, examples: evaluated }, diagnostics, ran, required: names };
}
