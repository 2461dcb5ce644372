import type { Goal, Message } from '../checker/types.js';
import type { Output } from './tree.js';

/** How a sentence and its output are shown, from a comment such as `(* .unfold .no-hyps *)`. */
export interface Display {
  in: boolean;
  hyps: boolean;
  ccls: boolean;
  messages: boolean;
  /** Whether the output is printed in the text. Undefined leaves that to the kind of sentence. */
  pinned: boolean | undefined;
  /** The `Fail` before the sentence, and Coq's remark that it has indeed failed, are left out. */
  fails: boolean;
}

type Filter = 'in' | 'hyps' | 'ccls' | 'messages';

const everything: Filter[] = ['in', 'hyps', 'ccls', 'messages'];
const filters = new Map<string, Filter[]>([
  ...everything.map((filter): [string, Filter[]] => [filter, [filter]]),
  ['out', ['hyps', 'ccls', 'messages']],
  ['goals', ['hyps', 'ccls']],
  ['all', everything],
]);

export const knownFlags: readonly string[] = [
  ...['fold', 'unfold', 'none', 'fails', 'succeeds'],
  ...[...filters.keys()].flatMap((name) => [name, `no-${name}`]),
];

export const usualDisplay: Display = {
  in: true,
  hyps: true,
  ccls: true,
  messages: true,
  pinned: undefined,
  fails: false,
};

/** As in Alectryon, a first flag that names something shows only that, and a first `no-` flag shows all the rest. */
export function displayOf(flags: readonly string[]): Display {
  const display = { ...usualDisplay };
  const set = (names: readonly Filter[], value: boolean): void => names.forEach((name) => (display[name] = value));
  let isFirstFilter = true;
  let asksForOutput = false;
  for (const flag of flags) {
    if (flag === 'fold' || flag === 'unfold') display.pinned = flag === 'unfold';
    else if (flag === 'fails' || flag === 'succeeds') display.fails = flag === 'fails';
    else {
      const shows = flag !== 'none' && !flag.startsWith('no-');
      if (shows && isFirstFilter) set(everything, false);
      set(filters.get(flag.replace(/^no-/, '')) ?? everything, shows);
      asksForOutput ||= shows && flag !== 'in';
      isFirstFilter = false;
    }
  }
  if (asksForOutput) display.pinned ??= true;
  // With its sentence hidden, the output has nothing to be called up from.
  if (!display.in) display.pinned = true;
  return display;
}

/** What `display` lets through, or undefined if that is nothing. */
export function filterOutput(output: Output | undefined, display: Display): Output | undefined {
  if (!output || display === usualDisplay) return output;
  const unmarked = (message: Message): Message => ({
    ...message,
    text: message.text.replace(/^The command has indeed failed with message:\s*/, ''),
  });
  const messages = display.messages
    ? output.messages.map((message) => (display.fails ? unmarked(message) : message))
    : [];
  if (!output.goals || !(display.hyps || display.ccls)) return messages.length > 0 ? { messages } : undefined;
  const filter = (goal: Goal): Goal => ({
    ...goal,
    hypotheses: display.hyps ? goal.hypotheses : [],
    conclusion: display.ccls ? goal.conclusion : '',
  });
  return { messages, goals: { ...output.goals, focused: output.goals.focused.map(filter) } };
}
