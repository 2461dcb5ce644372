import type { SessionUnavailableError } from '../checker/types.js';
import { explainMismatch, withoutWrapper } from '../interfaces/seal.js';
import { isInterface } from '../project/names.js';
import { formatDiagnostic, inFile, type Diagnostic } from '../source/diagnostic.js';
import { errorAt, warningAt } from '../source/position.js';
import type { SavedFile } from '../source/source.js';
import type { Cache } from '../store/cache.js';
import { ownKey, stored } from '../store/store.js';
import { trace } from '../syntax/script.js';
import type { Compiled } from './compile.js';
import { placeResults } from './examples.js';
import { leftOpen, messagesOf, recordingOf, type Outcome, type Outcomes } from './outcome.js';
import { loadedBy } from './plan.js';
import { type Unit } from './unit.js';

/** A unit's faults of syntax, and Coq's warnings and its error, at the author's text. */
export function diagnosticsOf(cache: Cache, unit: Unit, outcome: Outcome): Diagnostic[] {
  const { saved, scan } = unit;
  const ofSyntax = [...inFile(saved.path, scan.syntaxFaults), ...loadedBy(unit).flatMap((file) => file.diagnostics)];
  const { compiled, recorded, listed, groups } = outcome;
  if (!compiled) return ofSyntax;
  if (listed?.trouble)
    ofSyntax.push({
      severity: 'warning',
      message: listed.trouble,
      location: { file: saved.path, line: 1, start: 0, end: 0 },
    });
  if (!unit.facts.isSelfContained) return [...ofSyntax, ...saidByCoq(cache, unit, outcome)];

  const warned = compiled.messages.filter(([, messages]) => messages.some(({ level }) => level === 'warning'));
  const ofSession = (compiled.adopted || groups.length > 0 || recorded?.stopped) && recorded?.file;
  if (warned.length === 0 && !compiled.error && !ofSession) return ofSyntax;
  const key = ownKey('said', saved.digest, unit.facts.digest, warned, compiled.error, ofSession, unit.buildCommand);
  const said = stored(cache, key, () => inFile('', saidByCoq(cache, unit, outcome)));
  return [...ofSyntax, ...inFile(saved.path, said)];
}

export const regionErrors = ({ saved, scan }: Unit): Diagnostic[] => inFile(saved.path, scan.regionFaults);

/** In an interface, `Admitted` only states an obligation. */
export const admittedErrors = (unit: Unit): Diagnostic[] =>
  isInterface(unit) ? [] : inFile(unit.saved.path, unit.scan.admitted);

function saidByCoq(cache: Cache, unit: Unit, outcome: Outcome): Diagnostic[] {
  const { compiled, groups } = outcome;
  const recording = recordingOf(cache, outcome);
  const { steps, refusal } = unit.script;
  const diagnostics: Diagnostic[] = [];
  for (const [index, messages] of compiled?.adopted ? messagesOf(compiled, recording) : (compiled?.messages ?? [])) {
    const step = steps[index]!;
    if (!step.host || step.role === 'scaffold' || step.role === 'question') continue;
    for (const { text, span } of messages.filter(({ level }) => level === 'warning')) {
      const place = trace(step, span);
      diagnostics.push(warningAt(place.file.source, place, text));
    }
  }
  recording?.examples.forEach((results, at) =>
    diagnostics.push(
      ...placeResults(unit.parsed.source, groups[at]!.examples, results, unit.parsed.sentences).diagnostics,
    ),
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

function errorOf(unit: Unit, { step: index, message }: NonNullable<Compiled['error']>): Diagnostic {
  const { parsed, promised, script } = unit;
  const text = promised ? withoutWrapper(message.text, unit.library) : message.text;
  const step = index === undefined ? undefined : script.steps[index];
  const unfinished = leftOpen(unit);
  if (!step || (step.role === 'seal' && unfinished))
    return errorAt(parsed.source, unfinished ?? parsed.sentences.at(-1) ?? { start: 0, end: 0 }, text);
  if (step.role === 'seal') return explainMismatch(text, parsed, promised!.parsed);
  const place = trace(step, message.span);
  return errorAt(place.file.source, place, text + remedyFor(text, unit));
}

/** What to do about a library or a plugin that Coq cannot find. */
function remedyFor(error: string, { buildCommand }: Unit): string {
  const build = buildCommand ? `run "${buildCommand}" first` : 'build the project first, with make or dune build';
  if (/^(?:Findlib|Dynlink) error|^Can't find file\s+\S+\.cm|File not found on loadpath/.test(error))
    return `\nIf this plugin is the project's own, ${build}. Otherwise install it.`;
  if (!/^(?:Cannot find a physical path|Unable to locate library|Cannot find library|Cannot load)/.test(error))
    return '';
  const generated = buildCommand ? ` If the project generates it, ${build}.` : '';
  return `\nInstall that library, or give its folder with -Q DIR NAME.${generated}`;
}

/** The faults that show only once clients meet the implementations. */
export function linkErrors(outcomes: Outcomes, linked: Outcomes): Diagnostic[] {
  const known = new Set(outcomes.diagnostics.map(formatDiagnostic));
  const rejected = [...linked.of].flatMap(([unit, { compiled }]) =>
    compiled?.error && outcomes.of.get(unit)!.compiled?.vo ? [errorOf(unit, compiled.error)] : [],
  );
  return [...linked.diagnostics.filter((each) => !known.has(formatDiagnostic(each))), ...rejected].map(
    (diagnostic) => ({
      ...diagnostic,
      message: `${diagnostic.message}\nThis checks against the interfaces, but not once it is linked with their implementations.`,
    }),
  );
}

export function withoutSessions({ message }: SessionUnavailableError): Diagnostic {
  return { severity: 'warning', message: `${message} Proof states and examples are left out.` };
}

/** Each once, and those of one Coq file together. What concerns no such file comes first. */
export function inFileOrder(files: readonly { saved: SavedFile }[], diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const ranks = new Map<string | undefined, number>(files.map(({ saved }, rank) => [saved.path, rank]));
  const rankOf = ({ location }: Diagnostic): number => ranks.get(location?.file) ?? -1;
  return distinct(diagnostics).sort((a, b) => rankOf(a) - rankOf(b));
}

export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((diagnostic) => [formatDiagnostic(diagnostic), diagnostic])).values()];
}
