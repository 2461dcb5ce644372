import { withText } from '../checker/printed.js';
import type { PrintedMessage } from '../checker/types.js';
import type { EvaluatedExample, Findings, Said } from '../document/input.js';
import { askedName, typeSpanIn } from '../interfaces/questions.js';
import { withoutWrapper } from '../interfaces/seal.js';
import { parseGlob } from '../links/glob.js';
import type { GlobEntry } from '../links/types.js';
import { isAtom, type Pretty } from '../pretty/types.js';
import { append } from '../source/group.js';
import { cutIfHuge } from '../source/limits.js';
import type { Cache } from '../store/cache.js';
import { keyOf } from '../store/store.js';
import { lastPart, qualifierOf } from '../syntax/names.js';
import { isConcrete, modulePath, type Sentence } from '../syntax/outline.js';
import type { Results } from './analysis.js';
import { placeResults } from './examples.js';
import { isWorthShowing } from './generated.js';
import { leftOpen, listingOf, messagesOf, recordingOf, type Outcome } from './outcome.js';
import { entriesInSource } from './placing.js';
import { unpack, type Recording } from './recording.js';
import { isAuthors } from './scripts.js';
import type { Unit } from './unit.js';

/** Coq's results for a unit, each brought back to the author's text when it is asked for. */
export function resultsOf(cache: Cache, unit: Unit, outcome: Outcome, proofs: Findings['proofs']): Results | undefined {
  const { compiled, recorded, listed, groups } = outcome;
  if (!compiled) return undefined;
  const { digest, last, isSelfContained } = unit.facts;
  const fromOthers = isSelfContained || [
    [...unit.script.expansions],
    [...unit.script.caught],
    unit.script.refusal?.diagnostic.message,
  ];
  return {
    globKey: keyOf(digest, compiled.glob, last.ofPlugin >= 0 && recorded?.file, listed?.file),
    entries: () => entriesOf(cache, unit, outcome),
    listing: () => listingOf(cache, outcome),
    findingsKey: keyOf(digest, compiled.messages, compiled.error, recorded?.file, groups, proofs, fromOthers),
    findings: () => ({ ...findingsOf(unit, outcome, recordingOf(cache, outcome)), proofs }),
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
): Omit<Findings, 'proofs'> {
  const { parsed } = unit;
  const { steps, expansions, caught, refusal } = unit.script;
  const clean = (text: string): string => (unit.promised ? withoutWrapper(text, unit.library) : text);
  const recorded = recording && unpack(recording, unit.promised && ((piece) => cleanPiece(piece, clean)));
  const outputs = new Map<number, Said>();
  const types = new Map<number, { name: string; about: PrintedMessage }[]>();
  const addType = (host: Sentence, name: string, about: PrintedMessage | undefined): void => {
    if (about && typeSpanIn(about.text)) append(types, host.index, { name, about: withText(about, clean(about.text)) });
  };

  for (const [index, messages] of messagesOf(compiled, recording, recorded)) {
    const step = steps[index]!;
    if (step.role === 'question')
      addType(
        step.host!,
        askedName(step.text),
        messages.find(({ level }) => level === 'notice'),
      );
    if (step.host && step.file === parsed && isAuthors(step))
      outputs.set(step.host.index, { messages: messages.map((each) => withText(each, clean(each.text))) });
  }
  const states = new Map(recorded?.goals());
  for (const [index, goals] of states) {
    const { host } = steps[index]!;
    if (!host) continue;
    outputs.set(host.index, {
      messages: outputs.get(host.index)?.messages ?? [],
      goals,
      before: states.get(index - 1),
    });
  }
  for (const [index, names] of recording?.generated ?? []) {
    const host = steps[index]!.host!;
    // The listing has those that a client can name.
    if (isConcrete(parsed, host.scope)) continue;
    for (const each of names) if (isWorthShowing(host, each)) addType(host, each.name, each.about);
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
    message: error ? cutIfHuge(clean(error.message.text)) : refusal!.diagnostic.message,
  };
  return { outputs, types, expansions, examples, failure };
}

function cleanPiece(piece: Pretty['pieces'][number], clean: (text: string) => string): Pretty['pieces'][number] {
  if (!isAtom(piece)) return piece;
  const { text, tag, referent } = piece;
  return {
    text: clean(text),
    tag,
    referent: referent && 'library' in referent ? { ...referent, name: clean(referent.name) } : referent,
  };
}
