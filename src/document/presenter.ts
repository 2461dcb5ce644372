// The one place that decides what is shown of Coq's output, in sites and papers alike. A format only draws the result.
import { hypothesisNames } from '../answers/bound.js';
import { readSentence, weightOf } from '../answers/roles.js';
import { allGoals } from '../checker/printed.js';
import type { PrintedGoal, PrintedMessage, ProofState } from '../checker/types.js';
import { lineOf } from '../pretty/layout.js';
import { boxStep, isAtom, type Pretty } from '../pretty/types.js';
import type { Search, Selector } from '../syntax/markup/display-flags.js';
import { matches, type Display } from './display.js';
import type { Said } from './input.js';
import type { TermPainter } from './terms.js';
import type { Output, ShownGoal, ShownGoals, ShownMessage, Term } from './tree.js';

export interface Presented {
  /** What stands in the text. */
  printed?: Output;
  /** What the reader of a site can call up, if that is more. */
  state?: Output;
}

/**
 * Unless flags say otherwise, a source file prints only the answers that were asked for. An example is there to show
 * what Coq says, so it prints remarks too, and its goals if `withGoals`.
 */
export type Setting = { kind: 'source'; isInProof: boolean } | { kind: 'example'; withGoals: boolean };

export function present(
  sentence: string,
  said: Said,
  display: Display,
  setting: Setting,
  painter: TermPainter,
): Presented {
  const goals =
    said.goals && (display.hyps || display.ccls) ? showGoals(said.goals, said.before, display, painter) : undefined;
  const messages: ShownMessage[] = [];
  const answers: ShownMessage[] = [];
  // If no goals were recorded, only the outline can tell.
  const isInProof = said.goals !== undefined || (setting.kind === 'source' && setting.isInProof);
  const role = said.messages.length > 0 && readSentence(sentence, isInProof).role;
  for (const message of display.messages ? said.messages : []) {
    const weight = weightOf(message, role || 'setting');
    if ((weight === 'chatter' && !display.chatter) || !isSelected(message, display.selectors)) continue;
    const shown = showMessage(message, display, painter);
    messages.push(shown);
    if (weight === 'answer') answers.push(shown);
  }

  const all = outputOf(messages, goals);
  if (display.pinned) return { printed: all && { ...all, isWhole: true }, state: goals && all };
  if (display.pinned === false) return { state: all };
  if (setting.kind === 'example') return { printed: outputOf(messages, setting.withGoals ? goals : undefined) };
  return { printed: outputOf(answers), state: goals || answers.length < messages.length ? all : undefined };
}

const outputOf = (messages: ShownMessage[], goals?: ShownGoals): Output | undefined =>
  goals || messages.length > 0 ? { messages, goals } : undefined;

/** The last selector that finds something decides. */
const decide = (selectors: readonly Selector[], finds: (path: Selector['path']) => boolean): boolean =>
  selectors.findLast(({ path }) => finds(path))?.shows ?? true;

const isSelected = ({ text }: PrintedMessage, selectors: readonly Selector[]): boolean =>
  decide(selectors, ({ msg }) => msg !== undefined && matches(msg, [text.replace(/\s+/g, ' ').trim()]));

const failureRemark = /^The command has indeed failed with message:\s*/;

function showMessage(message: PrintedMessage, { fails }: Display, painter: TermPainter): ShownMessage {
  const { level, text, pretty } = message;
  const term = painter.message(fails && !pretty ? { level, text: text.replace(failureRemark, '') } : message);
  const shown = fails && pretty && failureRemark.test(text) ? withoutFirstLine(term) : term;
  if (level !== 'error' && level !== 'warning') return { level, term: shown };
  const label = { text: level === 'error' ? 'Error:' : 'Warning:' };
  const gap = pretty ? ({ kind: 'break', spaces: 1, offset: 0 } as const) : { text: ' ' };
  return { level, term: { ...shown, pieces: [label, gap, ...shown.pieces] } };
}

function withoutFirstLine(term: Term): Term {
  const end = term.pieces.findIndex((piece) => !isAtom(piece) && piece.kind === 'newline');
  const isBracket = (piece: Term['pieces'][number]) => !isAtom(piece) && boxStep(piece) !== 0;
  return { ...term, pieces: term.pieces.filter((piece, at) => at > end || isBracket(piece)) };
}

function showGoals(
  now: ProofState,
  before: ProofState | undefined,
  display: Display,
  painter: TermPainter,
): ShownGoals | undefined {
  const show = (goals: readonly PrintedGoal[], areFocused = false): ShownGoal[] =>
    goals.flatMap((goal, at) => showGoal(goal, at + 1, areFocused, display, painter) ?? []);
  const focused = show(now.focused, true);
  if (focused.length === 0 && now.focused.length > 0) return undefined;
  const waiting = (
    [
      ['unfocused', now.background],
      ['shelved', now.shelved],
      ['given up', now.abandoned],
    ] as const
  ).flatMap(([kind, goals]) => (goals.length > 0 ? { kind, count: goals.length, goals: show(goals) } : []));
  return { count: now.focused.length, focused, waiting, closed: before ? show(closedGoals(before, now)) : [] };
}

/** The goals that a step has solved, if it has done nothing else. */
function closedGoals(before: ProofState, now: ProofState): PrintedGoal[] {
  const left = allGoals(now);
  const count = allGoals(before).length - left.length;
  if (count <= 0) return [];
  // To solve a goal may solve shelved ones with it.
  if (
    now.focused.length === 0 &&
    now.abandoned.length === before.abandoned.length &&
    now.shelved.length <= before.shelved.length
  )
    return before.focused;
  const textOf = ({ hypotheses, conclusion }: PrintedGoal): string =>
    [...hypotheses, conclusion].map(lineOf).join('\n');
  const rest = left.map(textOf);
  const gone = before.focused.toReversed().filter((goal) => {
    const at = rest.indexOf(textOf(goal));
    return at < 0 || !rest.splice(at, 1);
  });
  return gone.length === count ? gone.reverse() : [];
}

function showGoal(
  goal: PrintedGoal,
  number: number,
  isFocused: boolean,
  display: Display,
  painter: TermPainter,
): ShownGoal | undefined {
  const { name, conclusion } = goal;
  const finds = (search: Search | null | undefined): boolean =>
    matches(
      search,
      search?.kind === 'name'
        ? [name ?? '@unnamed', ...(isFocused ? [`${number}`] : [])]
        : search
          ? [lineOf(conclusion)]
          : [],
    );
  const selectors = display.selectors.filter(({ path }) => path.msg === undefined && finds(path.g));
  if (!decide(selectors, ({ h, ccl }) => h === undefined && ccl === undefined)) return undefined;
  const hypotheses = goal.hypotheses.filter(
    (each) =>
      display.hyps &&
      decide(selectors, ({ h }) => !!h && matches(h, h.kind === 'name' ? hypothesisNames(each) : partsOf(each))),
  );
  const showsConclusion = display.ccls && decide(selectors, ({ ccl }) => ccl !== undefined);
  if (!showsConclusion && hypotheses.length === 0) return undefined;
  return {
    number,
    name,
    hypotheses: hypotheses.map(painter.term),
    conclusion: showsConclusion ? painter.term(conclusion) : undefined,
  };
}

/** A hypothesis's type, and its body if it has one. */
export function partsOf({ pieces }: Pretty): string[] {
  const starts: number[] = [];
  let depth = 0;
  pieces.forEach((piece, at) => {
    if (!isAtom(piece)) depth += boxStep(piece);
    else if (depth <= 1 && !piece.tag && /^\s*:=?\s*$/.test(piece.text)) starts.push(at);
  });
  return starts.map((start, index) => lineOf({ pieces: pieces.slice(start + 1, starts[index + 1]) }));
}
