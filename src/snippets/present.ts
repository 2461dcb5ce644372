import { displayOf } from '../document/display.js';
import { presentExample } from '../document/examples.js';
import { codeText } from '../document/highlight.js';
import type { PrintingTable } from '../document/printing.js';
import { createTermPainter, type Global } from '../document/terms.js';
import type { Code, Output, ShownGoals, Term } from '../document/tree.js';
import type { FileSymbols, Found } from '../links/types.js';
import { usualWidth } from '../pretty/types.js';
import { describeGoals, outputParts, ruleText, type OutputPart } from '../render/output.js';
import { splitEntries } from '../syntax/entries.js';
import { flagsOf, type ExampleOptions } from '../syntax/markup/example-options.js';
import type { Phrase } from './evaluate.js';
import type { Exchange, Reply, ReplyPart } from './example.js';
import { applyPrinting } from './printing.js';

/** Code with what Coq made of it. Offsets count in `code`. */
export interface Transcript {
  code: string;
  phrases: Phrase[];
  symbols?: FileSymbols | undefined;
}

export interface Medium {
  /** Where a global is documented, if names are to be links. */
  find?: ((global: Global) => Found | undefined) | undefined;
  /** A long answer cannot scroll there, and a goal cannot fold. */
  isPaper: boolean;
  /** Goals are in the toplevel's words, and all its remarks are shown. */
  toplevel?: boolean | undefined;
  printing?: PrintingTable | undefined;
}

/** An example as a host draws it: what the presenter shows, in lines. */
export function present(transcript: Transcript, options: ExampleOptions, medium: Medium): Exchange[] {
  const { find, isPaper, toplevel, printing } = medium;
  const { symbols } = transcript;
  const painter = createTermPainter((global) => find?.(global), symbols);
  const print = (code: Code): Code => (printing ? applyPrinting(code, printing) : code);
  const [said, asked] = toplevel ? inToplevelWords(transcript, options) : [transcript, options];
  const look = { colouring: { symbols }, painter, hasPanel: !isPaper };
  const exchanges: Exchange[] = [];
  for (const { code, outputs, state } of presentExample(said, asked, look)) {
    const replies = [
      ...outputs.flatMap((output) => repliesOf(code.length > 0 ? withoutChatter(output) : output, isPaper, print)),
      ...(state ? repliesOf(withoutChatter(state), false, print).map((reply) => ({ ...reply, isFolded: true })) : []),
    ];
    append(exchanges, { code: print(code), replies }, '\n');
  }
  return exchanges;
}

/** The same for several quotations, which a blank line keeps apart unless each is one line. */
export function presentAll(transcripts: readonly Transcript[], options: ExampleOptions, medium: Medium): Exchange[] {
  const gap = transcripts.some(({ code }) => code.trim().includes('\n')) ? '\n\n' : '\n';
  const exchanges: Exchange[] = [];
  for (const exchange of transcripts.flatMap((each) => present(each, options, medium)))
    append(exchanges, exchange, gap);
  return exchanges;
}

/** Code that Coq has said nothing to goes on with the next. */
function append(exchanges: Exchange[], next: Exchange, gap: string): void {
  const last = exchanges.at(-1);
  if (last?.replies.length !== 0 || next.code.length === 0) exchanges.push(next);
  else Object.assign(last, { code: [...last.code, { text: gap }, ...next.code], replies: next.replies });
}

/** The last goals of each line become one more message. */
function inToplevelWords(transcript: Transcript, options: ExampleOptions): [Transcript, ExampleOptions] {
  const flags = flagsOf(options);
  const { hyps, ccls } = displayOf([], '', flags);
  const phrases = splitEntries(transcript.code, transcript.phrases).flatMap((entry) => {
    const last = entry.phrases.at(-1)?.goals && entry.phrases.findLast(({ printedGoals }) => printedGoals);
    return entry.phrases.map((phrase): Phrase => {
      const text = phrase === last && (hyps || ccls) ? phrase.printedGoals!.replace(/ +$/gm, '') : '';
      return {
        ...phrase,
        goals: undefined,
        messages: [...phrase.messages, ...(text ? [{ level: 'info' as const, text }] : [])],
      };
    });
  });
  return [
    { ...transcript, phrases },
    { ...options, flags: [...flags, { shows: true, path: { msg: null } }] },
  ];
}

/** That a goal is closed goes without saying, unless a flag asks, or some are shelved or given up. */
function withoutChatter(output: Output): Output {
  const { goals, isWhole } = output;
  const saysNothing = goals?.count === 0 && goals.waiting.every(({ kind }) => kind === 'unfocused');
  return saysNothing && !isWhole ? { ...output, goals: undefined } : output;
}

/** Parts of one kind that follow one another are one reply. */
function repliesOf(output: Output, isCut: boolean, print: (code: Code) => Code): Reply[] {
  const replies: Required<Omit<Reply, 'isFolded'>>[] = [];
  for (const part of partsWithLayouts(output, isCut, print)) {
    const kind = part.kind === 'message' || part.kind === 'warning' || part.kind === 'error' ? part.kind : 'goals';
    const code: Code = part.kind === 'rule' ? [{ text: ruleText(part.code) }] : part.code;
    const last = replies.at(-1);
    if (last?.kind === kind) {
      for (const token of [{ text: part.startsNextGoal ? '\n\n' : '\n' }, ...code]) last.code.push(token);
      last.parts.push(part);
    } else {
      const summary = kind === 'goals' && output.goals ? describeGoals(output.goals) : 'Answer';
      replies.push({ kind, code: [...code], parts: [part], summary });
    }
  }
  const last = replies.at(-1);
  if (last && output.goals?.focused.length) last.parts = withCountOnRule(last.parts, output.goals);
  return replies.filter(({ code }) => code.length > 0);
}

/** Where goals are drawn, their rules say how many there are, so that the count takes no line. */
function withCountOnRule(parts: readonly ReplyPart[], goals: ShownGoals): ReplyPart[] {
  const drawn = parts.filter(({ kind, code }) => kind !== 'remark' || codeText(code) !== describeGoals(goals));
  const first = drawn.findIndex(({ kind }) => kind === 'rule');
  const counts = [codeText(drawn[first]!.code), ...goals.waiting.map(({ kind, count }) => `${count} ${kind}`)];
  return drawn.with(first, { ...drawn[first]!, code: [{ text: counts.filter(Boolean).join(', ') }] });
}

/** Only TeX knows how wide a column is, so it gets a few layouts to choose from. */
const narrowWidths = [60, 50, 42, 34];
/** More layouts of a longer answer would fill TeX's memory. */
const mostLaidOutAgain = 6000;

function partsWithLayouts(output: Output, isCut: boolean, print: (code: Code) => Code): ReplyPart[] {
  const partsOf = (shown: Output): OutputPart[] =>
    outputParts(shown, { isCut }).map((part) => (part.kind === 'rule' ? part : { ...part, code: print(part.code) }));
  const parts = partsOf(output);
  if (!isCut || codeText(parts.flatMap(({ code }) => code)).length > mostLaidOutAgain) return parts;
  const others = narrowWidths
    .map((width) => partsOf(atWidth(output, width)))
    .filter(({ length }) => length === parts.length);
  return parts.map((part, at) => {
    const layouts = new Map([part, ...others.map((each) => each[at]!)].map(({ code }) => [codeText(code), code]));
    const words = (text: string): string => text.replace(/\s/g, '');
    const whole = words(codeText(part.code));
    // A layout that has been cut elsewhere says something else.
    const narrower = [...layouts].slice(1).flatMap(([text, code]) => (words(text) === whole ? [code] : []));
    return { ...part, narrower };
  });
}

function atWidth({ messages, goals, isWhole }: Output, width: number): Output {
  const narrow = (term: Term): Term => ({ ...term, width: Math.min(width, term.width ?? usualWidth) });
  const focused = goals?.focused.map((goal) => ({
    ...goal,
    hypotheses: goal.hypotheses.map(narrow),
    conclusion: goal.conclusion && narrow(goal.conclusion),
  }));
  return {
    messages: messages.map((message) => ({ ...message, term: narrow(message.term) })),
    goals: goals && { ...goals, focused: focused! },
    isWhole,
  };
}

export const partsOfReply = ({ kind, code, parts }: Reply): ReplyPart[] =>
  parts ?? [{ kind: kind === 'goals' ? 'message' : kind, code }];

export const replyText = (replies: readonly Reply[]): string => replies.map(({ code }) => codeText(code)).join('\n');

/** How many lines of code a block shows. */
export const lineCount = (exchanges: readonly Exchange[]): number =>
  exchanges.reduce((sum, { code }) => sum + (code.length > 0 ? codeText(code).split('\n').length : 0), 0);
