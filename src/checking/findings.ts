import type { EvaluatedExample, Findings } from '../document/input.js';
import type { Output } from '../document/tree.js';
import { parseGlob } from '../links/glob.js';
import type { GlobEntry } from '../links/types.js';
import { askedName, typeInAnswer } from '../interfaces/questions.js';
import { withoutWrapper } from '../interfaces/seal.js';
import { append } from '../source/group.js';
import { cutIfHuge } from '../source/limits.js';
import type { Cache } from '../store/cache.js';
import { keyOf } from '../store/store.js';
import { proofEnds, queries } from '../syntax/keywords.js';
import { lastPart, qualifierOf } from '../syntax/names.js';
import { modulePath, type Sentence } from '../syntax/outline.js';
import type { Results } from './analysis.js';
import { placeResults } from './examples.js';
import { isWorthShowing } from './generated.js';
import { leftOpen, messagesOf, recordingOf, type Outcome } from './outcome.js';
import { entriesInSource } from './placing.js';
import { unpackGoals, type Recording } from './record.js';
import type { Unit } from './unit.js';

/** Coq's results for a unit, each brought back to the author's text when it is asked for. */
export function resultsOf(
  cache: Cache,
  unit: Unit,
  outcome: Outcome,
  assumptions: Findings['assumptions'],
): Results | undefined {
  const { compiled, recorded, groups } = outcome;
  if (!compiled) return undefined;
  const { digest, last, isSelfContained } = unit.facts;
  const fromOthers = isSelfContained || [
    [...unit.script.expansions],
    [...unit.script.caught],
    unit.script.refusal?.diagnostic.message,
  ];
  return {
    globKey: keyOf(digest, compiled.glob, last.ofPlugin >= 0 && recorded?.file),
    entries: () => entriesOf(cache, unit, outcome),
    findingsKey: keyOf(digest, compiled.messages, compiled.error, recorded?.file, groups, [...assumptions], fromOthers),
    findings: () => findingsOf(unit, outcome, recordingOf(cache, outcome), assumptions),
  };
}

/** The unit's glob data, at the author's text. */
export function entriesOf(cache: Cache, unit: Unit, outcome: Outcome): GlobEntry[] | undefined {
  const glob = outcome.compiled && cache.getFile(outcome.compiled.glob);
  const recording = unit.facts.last.ofPlugin >= 0 ? recordingOf(cache, outcome) : undefined;
  return glob && [...entriesInSource(unit, parseGlob(glob).entries), ...generatedEntries(unit, recording)];
}

/** Glob entries for what plugins' commands have declared. */
function generatedEntries({ script }: Unit, recording: Recording | undefined): GlobEntry[] {
  return (recording?.generated ?? []).flatMap(([index, names]) => {
    const { start, scope } = script.steps[index]!.host!;
    return names.map(({ name, kind }): GlobEntry => ({
      role: 'definition',
      kind,
      library: '',
      path: qualifierOf([...modulePath(scope), name].join('.')),
      name: lastPart(name),
      start,
      end: start,
    }));
  });
}

function findingsOf(
  unit: Unit,
  { compiled, groups }: Outcome,
  recording: Recording | undefined,
  assumptions: Findings['assumptions'],
): Findings {
  const { parsed } = unit;
  const { steps, expansions, caught, refusal } = unit.script;
  const clean = (text: string): string => cutIfHuge(unit.promised ? withoutWrapper(text, unit.library) : text);
  const outputs = new Map<number, Output>();
  const types = new Map<number, { name: string; type: string }[]>();
  const addType = (host: Sentence, name: string, type: string | undefined): void => {
    if (type) append(types, host.index, { name, type: clean(type) });
  };

  for (const [index, messages] of messagesOf(compiled, recording)) {
    const { host, role, text, file } = steps[index]!;
    if (role === 'question')
      addType(host!, askedName(text), typeInAnswer(messages.map((message) => message.text).join('\n\n')));
    if (!host || file !== parsed || (role !== 'written' && role !== 'expansion')) continue;
    const shown = messages
      .filter(({ level }) => level !== 'info' || speaksInInfo(host))
      .map(({ level, text }) => ({ level, text: clean(text) }));
    if (shown.length > 0) outputs.set(host.index, { messages: shown });
  }
  for (const [index, packed] of recording?.goals ?? []) {
    const { index: sentence } = steps[index]!.host!;
    outputs.set(sentence, { messages: outputs.get(sentence)?.messages ?? [], goals: unpackGoals(recording!, packed) });
  }
  for (const [index, names] of recording?.generated ?? []) {
    const host = steps[index]!.host!;
    for (const each of names) if (isWorthShowing(host, each)) addType(host, each.name, each.type);
  }
  for (const [sentence, text] of caught)
    outputs.set(sentence, { messages: [{ level: 'notice', text: `tsqdoc refuses this: ${text}` }] });

  const examples = new Map<number, EvaluatedExample>();
  recording?.examples.forEach((results, at) => {
    for (const [start, example] of placeResults(parsed.source, groups[at]!.examples, results).evaluated)
      examples.set(start, example);
  });
  const error = compiled?.error;
  const failed = error
    ? (steps[error.step ?? -1]?.host ?? leftOpen(unit) ?? parsed.sentences.at(-1))
    : refusal?.sentence;
  const failure = failed && {
    sentence: failed.index,
    message: error ? clean(error.message.text) : refusal!.diagnostic.message,
  };
  return { outputs, types, expansions, assumptions, examples, failure };
}

/** A tactic's or a query's remarks are its answer. Those of a declaration, such as "x is defined", are noise. */
function speaksInInfo({ command, stepOf }: Sentence): boolean {
  return (
    command.controls.includes('Fail') ||
    queries.has(command.keyword) ||
    (stepOf !== undefined && !proofEnds.has(command.keyword))
  );
}
