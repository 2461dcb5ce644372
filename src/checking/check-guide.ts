import { describeChecker } from '../checker/select.js';
import { SessionUnavailableError } from '../checker/types.js';
import type { GuideInput } from '../document/input.js';
import { loadProseParser } from '../document/prose-parser.js';
import type { Status } from '../document/tree.js';
import { locateProblems, placeByLines } from '../snippets/place.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { limits } from '../source/limits.js';
import { ownKey, type Store } from '../store/store.js';
import type { RawExample } from '../syntax/markup/tree.js';
import type { Announce } from './announce.js';
import { withoutSessions } from './diagnostics.js';
import { errorIn, evaluateGroup, examplesIn, groupContent, needsOfExamples, placeResults } from './examples.js';
import type { Outcomes, Progress } from './outcome.js';
import type { Guide } from './read-guides.js';
import { hasFence } from './scan.js';
import { checkedStatus } from './status.js';
import { tryExamples, type Trial } from './try-examples.js';
import type { Providers } from './unit.js';
import type { Setting, Compiler } from './compiler.js';

export interface GuideContext {
  compiler: Compiler;
  providers: Providers;
  outcomes: Outcomes;
  announce?: Announce;
  onProgress?: (progress: Progress) => void;
  /** The paths of the guides that the checker is at. */
  running?: string[];
}

export interface CheckedGuide {
  input: GuideInput;
  diagnostics: Diagnostic[];
  /** Undefined if it has nothing to check. */
  ran?: boolean;
}

export const uncheckedGuide = (guide: Guide, note: string): CheckedGuide => ({
  input: { ...guide, status: { kind: 'unchecked', note } },
  diagnostics: [],
});

/** Evaluates a guide's examples, in one session that can require the project. */
export async function checkGuide(guide: Guide, context: GuideContext): Promise<CheckedGuide> {
  const { compiler, providers, outcomes } = context;
  const examples = await examplesOf(guide, compiler.cache);
  if (examples.length === 0) return uncheckedGuide(guide, '');

  const { units: needs, installed } = needsOfExamples(compiler, providers, examples);
  const broken = needs.find((unit) => !outcomes.of.get(unit)!.compiled?.vo);
  if (broken) return uncheckedGuide(guide, `Not checked: its examples need ${broken.library}, which did not compile.`);

  const setting = outcomes.setting(needs, 'Top');
  const key = compiler.key(
    'guide',
    guide.hasSketches ?? false,
    setting.flags,
    needs.map(setting.voOf),
    installed,
    groupContent({ after: -1, examples }),
  );
  let trial = compiler.cache.get<Trial>(key);
  const ran = !trial;
  try {
    trial ??= await compiler.pool.run(0, () =>
      whileRunning(guide, context, () => evaluate(guide, examples, compiler, setting)),
    );
  } catch (error) {
    if (!(error instanceof SessionUnavailableError)) throw error;
    return {
      ...uncheckedGuide(guide, 'Not checked: this Coq cannot run examples.'),
      diagnostics: [withoutSessions(error)],
    };
  }
  if (ran && !trial.fatal) compiler.cache.put(key, trial);
  const { evaluated, diagnostics } = placeResults(guide.source, examples, trial.results);
  diagnostics.push(...refusalWarning(guide, examples, trial));
  context.announce?.(diagnostics);
  return {
    input: {
      ...guide,
      status: statusOf(trial, describeChecker(compiler.checker), needs.some(outcomes.isTrusted)),
      examples: evaluated,
    },
    diagnostics,
    ran,
  };
}

async function examplesOf({ source }: Guide, store: Store): Promise<RawExample[]> {
  if (!hasFence(source.text)) return [];
  const key = ownKey('examples', source.text);
  let examples = store.get<RawExample[]>(key);
  if (!examples) {
    const parseProse = await loadProseParser([source], {});
    examples = examplesIn(parseProse(source, { kind: 'guide', body: { start: 0, end: source.text.length } }).blocks);
    store.put(key, examples);
  }
  return examples;
}

function evaluate(guide: Guide, examples: readonly RawExample[], compiler: Compiler, setting: Setting): Promise<Trial> {
  const clean = (text: string): string => compiler.workspace.withoutPaths(text);
  const timeoutSeconds = Math.min(compiler.limits.timeoutSeconds, limits.sketchSeconds);
  return guide.hasSketches
    ? tryExamples((job) => compiler.withSession({ ...setting, timeoutSeconds }, job), examples, clean)
    : compiler.withSession(setting, (session) => evaluateGroup(session, examples, clean));
}

/** The guides come after all the units, and count only among what is running. */
function whileRunning<T>({ path }: Guide, context: GuideContext, job: () => Promise<T>): Promise<T> {
  const running = (context.running ??= []);
  const total = context.outcomes.of.size;
  running.push(path);
  context.onProgress?.({ done: total, total, running });
  return job().finally(() => running.splice(running.indexOf(path), 1));
}

/** It says "checked" only if no block was passed over, and no sketch leaves its claim unproved. */
function statusOf({ results, leavesProof }: Trial, prover: string, restsOnTrust: boolean): Status {
  const refused = results.filter(({ refusal }) => refusal).length;
  const failed = results.filter(errorIn).length;
  const accepted = results.filter((result) => result.phrases.length > 0 && !errorIn(result)).length;
  if (failed > 0 && refused === 0) return { kind: 'failed', prover };
  if (accepted === 0) return { kind: 'unchecked', note: '' };
  if (refused === 0 && !leavesProof) return checkedStatus(restsOnTrust, prover);
  const facts = [
    refused > 0 ? `accepts ${accepted} of the ${accepted + failed + refused} blocks tried` : 'accepts the blocks',
    leavesProof && 'a proof is left unfinished',
  ];
  return { kind: 'unchecked', note: `Partly checked: ${prover} ${facts.filter(Boolean).join(', but ')}.` };
}

/** One warning for all the sketches that Coq refused, at the first. */
function refusalWarning({ path, source }: Guide, examples: readonly RawExample[], { results }: Trial): Diagnostic[] {
  const refusals = results.flatMap(({ refusal }, index) => {
    if (!refusal) return [];
    const { start, text } = examples[index]!;
    const place = placeByLines(source.text, start, text);
    return locateProblems(source, [refusal], { place, header: { start, end: start } });
  });
  const [first] = refusals;
  if (!first) return [];
  const lines = refusals.map(({ location }) => location!.line).join(', ');
  const what =
    refusals.length === 1
      ? `Coq refuses a block of ${path} (line ${lines}), so it is shown as plain code.`
      : `Coq refuses ${refusals.length} blocks of ${path} (lines ${lines}), so they are shown as plain code. The first:`;
  const remedy =
    'To end this warning, write "unchecked" after the language of such a block. To make it an error, name the file in "guides".';
  return [{ severity: 'warning', message: `${what}\n${first.message}\n${remedy}`, location: first.location }];
}
