// Coq's output as lines, for the formats that draw it with no markup of their own.
import type { Code, Output, ShownGoal, ShownGoals, ShownMessage, Term } from '../document/tree.js';
import { layOut } from '../pretty/layout.js';
import { limits } from '../source/limits.js';
import { splitLines } from './lines.js';

/** Such as "2 goals, 1 shelved". */
export function describeGoals({ count, waiting }: ShownGoals): string {
  if (count === 0 && waiting.length === 0) return 'No more goals';
  const focused = count === 0 ? 'No goal in focus' : count === 1 ? '1 goal' : `${count} goals`;
  return [focused, ...waiting.map(({ kind, count }) => `${count} ${kind}`)].join(', ');
}

/** One goal and no other speaks for itself. */
export const needsCount = ({ count, waiting }: ShownGoals): boolean => count !== 1 || waiting.length > 0;

/** Such as "2/3 base_case"; empty for an only goal with no name. */
export const captionOf = ({ number, name }: ShownGoal, { count }: ShownGoals): string =>
  [count > 1 && `${number}/${count}`, name].filter(Boolean).join(' ');

/** In lines, without white space at their ends. */
export function codeOf(term: Term): Code {
  const code: Code = [];
  const trim = (): void => {
    while (code.at(-1)?.text.trim() === '' && !code.at(-1)!.text.includes('\n')) code.pop();
  };
  for (const token of layOut(term)) {
    if (token.text.startsWith('\n')) trim();
    if (code.length > 0 || !token.text.startsWith('\n')) code.push(token);
  }
  while (code.at(-1)?.text.trim() === '') code.pop();
  return code;
}

/** A part of Coq's output. The code of a `rule`, the bar of a goal, is its caption and may be empty. */
export interface OutputPart {
  kind: 'message' | 'warning' | 'error' | 'hypothesis' | 'rule' | 'conclusion' | 'remark';
  code: Code;
  /** It is the first of a goal that follows another. */
  startsNextGoal?: boolean;
}

/** Messages, then goals. With `isCut`, the messages end with a mark once they are long, unless a flag asked for them. */
export function outputParts({ messages, goals, isWhole }: Output, { isCut = false } = {}): OutputPart[] {
  const all = messages.map(messagePart);
  const parts = isCut && !isWhole ? cutLong(all) : all;
  if (!goals) return parts;
  if (needsCount(goals))
    parts.push({ kind: 'remark', code: [{ text: describeGoals(goals) + (goals.count === 0 ? '.' : '') }] });
  goals.focused.forEach((goal, index) => {
    const own: OutputPart[] = goal.hypotheses.map((each) => ({ kind: 'hypothesis', code: codeOf(each) }));
    own.push({ kind: 'rule', code: [{ text: captionOf(goal, goals) }] });
    if (goal.conclusion) own.push({ kind: 'conclusion', code: codeOf(goal.conclusion) });
    own[0]!.startsNextGoal = index > 0;
    parts.push(...own);
  });
  return parts;
}

const messagePart = ({ level, term }: ShownMessage): OutputPart => ({
  kind: level === 'error' || level === 'warning' ? level : 'message',
  code: codeOf(term),
});

function cutLong(parts: OutputPart[]): OutputPart[] {
  const lines = parts.map(({ code }) => splitLines(code));
  const total = lines.reduce((sum, { length }) => sum + length, 0);
  // A mark is not worth a few lines.
  if (total <= limits.answerLines * 1.25) return parts;
  let room: number = limits.answerLines;
  const kept = parts.flatMap(({ kind }, at): OutputPart[] => {
    const own = lines[at]!.slice(0, room);
    room -= own.length;
    return own.length > 0 ? [{ kind, code: own.flatMap((line) => [{ text: '\n' }, ...line]).slice(1) }] : [];
  });
  return [...kept, { kind: 'remark', code: [{ text: `[... ${total - limits.answerLines} more lines]` }] }];
}

/** The bar of a goal where there is only text, as Coq's toplevel draws it. */
export const ruleText = (caption: Code): string => `${'='.repeat(28)} ${caption[0]!.text}`.trimEnd();
