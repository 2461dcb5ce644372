import type { Message } from '../../checker/types.js';
import type { EvaluatedExample, Findings } from '../../document/input.js';
import type { Output } from '../../document/tree.js';
import type { GlobEntry } from '../../glob/types.js';
import { askedName, typeInAnswer } from '../../interfaces/questions.js';
import { explainMismatch, withoutWrapper } from '../../interfaces/seal.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { cutIfHuge } from '../../source/limits.js';
import { errorAt, warningAt } from '../../source/position.js';
import { proofEnds, queries } from '../../syntax/keywords.js';
import { modulePath, type Sentence } from '../../syntax/outline.js';
import { trace } from '../../syntax/script.js';
import type { Compiled } from './compile.js';
import { placeResults } from './examples.js';
import type { Unit } from './plan.js';
import { unpackGoals } from './record.js';
import type { Outcome } from './schedule.js';

/** Each step's messages: a session's where one ran, since it says more than coqc. */
function messagesOf({ compiled, recording }: Outcome): [number, Message[]][] {
  const recorded = recording?.messages ? recording.length : 0;
  return [...(recording?.messages ?? []), ...(compiled?.messages ?? []).filter(([step]) => step >= recorded)];
}

/** Coq's warnings and its error, at the author's text. */
export function diagnosticsOf(unit: Unit, outcome: Outcome): Diagnostic[] {
  const { compiled, recording, groups } = outcome;
  const { steps, refusal } = unit.script;
  const diagnostics: Diagnostic[] = [];
  for (const [index, messages] of compiled?.adopted ? messagesOf(outcome) : (compiled?.messages ?? [])) {
    const step = steps[index]!;
    if (!step.host || step.role === 'scaffold' || step.role === 'question') continue;
    for (const { text, span } of messages.filter(({ level }) => level === 'warning')) {
      const place = trace(step, span);
      diagnostics.push(warningAt(place.file.source, place, text));
    }
  }
  recording?.examples.forEach((results, at) =>
    diagnostics.push(...placeResults(unit.parsed.source, groups[at]!.examples, results).diagnostics),
  );
  if (compiled?.error) diagnostics.push(errorOf(unit, compiled.error));
  else if (compiled && refusal) diagnostics.push(refusal.diagnostic);
  else if (recording?.stopped) {
    const step = steps[recording.stopped.step];
    const message = `The file compiles, but its proof states end here: ${recording.stopped.text}`;
    diagnostics.push(warningAt((step?.file ?? unit.parsed).source, step?.sentence ?? { start: 0, end: 0 }, message));
  }
  return diagnostics;
}

export function errorOf(unit: Unit, { step: index, message }: NonNullable<Compiled['error']>): Diagnostic {
  const { parsed, promised, script } = unit;
  const text = promised ? withoutWrapper(message.text, unit.library) : message.text;
  const step = index === undefined ? undefined : script.steps[index];
  const unfinished = leftOpen(unit);
  if (!step || (step.role === 'seal' && unfinished))
    return errorAt(parsed.source, unfinished ?? parsed.sentences.at(-1) ?? { start: 0, end: 0 }, text);
  if (step.role === 'seal') return explainMismatch(text, parsed, promised!.parsed);
  const place = trace(step, message.span);
  const isMissing = /^(?:Cannot find a physical path|Unable to locate library|Cannot find library|Cannot load)/.test(
    text,
  );
  const remedy =
    '\nIf it is installed elsewhere, give its folder with -Q DIR NAME. The embedded checker has only the standard library; any other needs native Coq, or its sources in the project.';
  return errorAt(place.file.source, place, isMissing ? text + remedy : text);
}

/** The statement of a proof that nothing ends, or else the opening of such a section or module. */
function leftOpen({ parsed }: Unit): Sentence | undefined {
  const proof = parsed.proofs.find(({ ending }) => ending === 'open');
  if (proof) return parsed.sentences[proof.statement ?? proof.first];
  return parsed.sentences.findLast(({ delimits }) => delimits && delimits.close === undefined);
}

/** Glob entries for what plugins' commands have declared. */
export function generatedEntries({ script }: Unit, { recording }: Outcome): GlobEntry[] {
  return (recording?.generated ?? []).flatMap(([index, names]) => {
    const { start, scope } = script.steps[index]!.host!;
    return names.map(({ name, kind }): GlobEntry => ({
      role: 'definition',
      kind,
      library: '',
      path: modulePath(scope).join('.'),
      name,
      start,
      end: start,
    }));
  });
}

export function findingsOf(unit: Unit, outcome: Outcome, assumptions: Findings['assumptions']): Findings {
  const { compiled, recording, groups } = outcome;
  const { steps, expansions, caught, refusal } = unit.script;
  const clean = (text: string): string => cutIfHuge(unit.promised ? withoutWrapper(text, unit.library) : text);
  const outputs = new Map<number, Output>();
  const types = new Map<number, { name: string; type: string }[]>();
  const addType = (host: Sentence, name: string, type: string | undefined): void => {
    if (type) types.set(host.index, [...(types.get(host.index) ?? []), { name, type: clean(type) }]);
  };

  for (const [index, messages] of messagesOf(outcome)) {
    const { host, role, text, file } = steps[index]!;
    if (role === 'question')
      addType(host!, askedName(text), typeInAnswer(messages.map((message) => message.text).join('\n\n')));
    if (!host || file !== unit.parsed || (role !== 'written' && role !== 'expansion')) continue;
    const shown = messages
      .filter(({ level }) => level !== 'info' || speaksInInfo(host))
      .map(({ level, text }) => ({ level, text: clean(text) }));
    if (shown.length > 0) outputs.set(host.index, { messages: shown });
  }
  for (const [index, packed] of recording?.goals ?? []) {
    const { index: sentence } = steps[index]!.host!;
    outputs.set(sentence, { messages: outputs.get(sentence)?.messages ?? [], goals: unpackGoals(recording!, packed) });
  }
  for (const [index, names] of recording?.generated ?? [])
    for (const { name, type } of names) addType(steps[index]!.host!, name, type);
  for (const [sentence, text] of caught)
    outputs.set(sentence, { messages: [{ level: 'notice', text: `tsqdoc refuses this: ${text}` }] });

  const examples = new Map<number, EvaluatedExample>();
  recording?.examples.forEach((results, at) => {
    for (const [start, example] of placeResults(unit.parsed.source, groups[at]!.examples, results).evaluated)
      examples.set(start, example);
  });
  const error = compiled?.error;
  const failed = error
    ? (steps[error.step ?? -1]?.host ?? leftOpen(unit) ?? unit.parsed.sentences.at(-1))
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
