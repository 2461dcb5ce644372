import type { Message } from '../checker/types.js';
import type { EvaluatedExample, Findings } from '../document/input.js';
import type { Output } from '../document/tree.js';
import { parseGlob } from '../links/glob.js';
import type { SymbolInput } from '../links/symbols.js';
import type { GlobEntry } from '../links/types.js';
import { askedName, typeInAnswer } from '../interfaces/questions.js';
import { withoutWrapper } from '../interfaces/seal.js';
import { append } from '../source/group.js';
import { cutIfHuge } from '../source/limits.js';
import { proofEnds, queries } from '../syntax/keywords.js';
import { lastPart, qualifierOf } from '../syntax/names.js';
import { modulePath, type Sentence } from '../syntax/outline.js';
import { placeResults } from './examples.js';
import { isWorthShowing } from './generated.js';
import { entriesInSource } from './placing.js';
import type { Unit } from './plan.js';
import { unpackGoals } from './record.js';
import type { Outcome, Outcomes } from './schedule.js';
import type { Compiler } from './compiler.js';

/** Each step's messages: a session's where one ran, since it says more than coqc. */
export function messagesOf({ compiled, recording }: Outcome): [number, Message[]][] {
  const recorded = recording?.messages ? recording.length : 0;
  return [...(recording?.messages ?? []), ...(compiled?.messages ?? []).filter(([step]) => step >= recorded)];
}

/** The statement of a proof that nothing ends, or else the opening of such a section or module. */
export function leftOpen({ parsed }: Unit): Sentence | undefined {
  const proof = parsed.proofs.find(({ ending }) => ending === 'open');
  if (proof) return parsed.sentences[proof.statement ?? proof.first];
  return parsed.sentences.findLast(({ delimits }) => delimits && delimits.close === undefined);
}

/** What the symbol table is made from. */
export function symbolInputs(compiler: Compiler, outcomes: Outcomes): SymbolInput[] {
  return compiler.plan.units.map((unit) => {
    const { path, library, parsed } = unit;
    return { path, library, parsed, entries: entriesOf(compiler, unit, outcomes.of.get(unit)!) };
  });
}

/** The unit's glob data, at the author's text. */
export function entriesOf(compiler: Compiler, unit: Unit, outcome: Outcome): GlobEntry[] | undefined {
  const glob = outcome.compiled && compiler.cache.getFile(outcome.compiled.glob);
  return glob && [...entriesInSource(unit, parseGlob(glob).entries), ...generatedEntries(unit, outcome)];
}

/** Glob entries for what plugins' commands have declared. */
function generatedEntries({ script }: Unit, { recording }: Outcome): GlobEntry[] {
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

export function findingsOf(unit: Unit, outcome: Outcome, assumptions: Findings['assumptions']): Findings {
  const { compiled, recording, groups } = outcome;
  const { steps, expansions, caught, refusal } = unit.script;
  const clean = (text: string): string => cutIfHuge(unit.promised ? withoutWrapper(text, unit.library) : text);
  const outputs = new Map<number, Output>();
  const types = new Map<number, { name: string; type: string }[]>();
  const addType = (host: Sentence, name: string, type: string | undefined): void => {
    if (type) append(types, host.index, { name, type: clean(type) });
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
  for (const [index, names] of recording?.generated ?? []) {
    const host = steps[index]!.host!;
    for (const each of names) if (isWorthShowing(host, each)) addType(host, each.name, each.type);
  }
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
