import type { SessionUnavailableError } from '../checker/types.js';
import { explainMismatch, withoutWrapper } from '../interfaces/seal.js';
import { formatDiagnostic, type Diagnostic } from '../source/diagnostic.js';
import { errorAt, warningAt } from '../source/position.js';
import { trace } from '../syntax/script.js';
import type { Sources } from '../project/read.js';
import type { Compiled } from './compile.js';
import { placeResults } from './examples.js';
import { leftOpen, messagesOf } from './findings.js';
import type { Unit } from './plan.js';
import type { Outcome, Outcomes } from './schedule.js';

/** A unit's faults of syntax, and Coq's warnings and its error, at the author's text. */
export function diagnosticsOf(unit: Unit, outcome: Outcome): Diagnostic[] {
  const { compiled, recording, groups } = outcome;
  const { steps, refusal } = unit.script;
  const diagnostics = [unit.parsed, ...unit.script.loaded].flatMap((file) => file.diagnostics);
  for (const [index, messages] of compiled?.adopted ? messagesOf(outcome) : (compiled?.messages ?? [])) {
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
export function inFileOrder({ files }: Sources, diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const ranks = new Map<string | undefined, number>(files.map(({ source }, rank) => [source.path, rank]));
  const rankOf = ({ location }: Diagnostic): number => ranks.get(location?.file) ?? -1;
  return distinct(diagnostics).sort((a, b) => rankOf(a) - rankOf(b));
}

export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((diagnostic) => [formatDiagnostic(diagnostic), diagnostic])).values()];
}
