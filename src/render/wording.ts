// The plain words that every format has for the same thing.
import type { Goals, Message } from '../checker/types.js';
import { codeText } from '../document/highlight.js';
import type { Entry, Output, Page, Status, Text } from '../document/tree.js';
import { plainText } from '../syntax/markup/walk.js';
import { qualify } from '../syntax/names.js';

export const plainInlines = (content: Text): string => plainText(content, codeText);

/** How an entry is called within its library: with its modules, if its anchor is a path that ends in its label. */
export function qualifiedName({ name, label }: Pick<Entry, 'name' | 'label'>): string {
  return name.endsWith(`.${label}`) ? name : label;
}

/** Where an index says that an entry is: in its library, and the modules there. */
export function placeOf(page: Pick<Page, 'name'>, entry: Pick<Entry, 'name' | 'label'>): string {
  return qualify(page.name, qualifiedName(entry).slice(0, -entry.label.length - 1));
}

/** What stands before the text of a message. */
export function levelLabel(level: Message['level']): string {
  return level === 'error' ? 'Error: ' : level === 'warning' ? 'Warning: ' : '';
}

/** Such as "2 goals, 1 shelved". */
export function describeGoals(goals: Goals): string {
  const count = goals.focused.length;
  const waiting = waitingGoals(goals);
  if (count === 0 && waiting.length === 0) return 'No more goals';
  return [count === 0 ? 'No goal in focus' : count === 1 ? '1 goal' : `${count} goals`, ...waiting].join(', ');
}

/** A count, such as "1 shelved", for each kind of goal out of focus that there is. */
function waitingGoals({ background, shelved, abandoned }: Goals): string[] {
  return Object.entries({ unfocused: background, shelved, 'given up': abandoned })
    .filter(([, goals]) => goals.length > 0)
    .map(([kind, goals]) => `${goals.length} ${kind}`);
}

/** A part of Coq's answer. The text of a `rule`, the bar of a goal, is its caption and may be empty. */
export interface OutputPart {
  kind: 'message' | 'warning' | 'error' | 'hypothesis' | 'rule' | 'conclusion' | 'remark';
  text: string;
}

/** Messages, then goals, in the order in which print and terminals show them. */
export function outputParts({ messages, goals }: Output): OutputPart[] {
  const parts = messages.map(({ level, text }): OutputPart => ({
    kind: level === 'error' || level === 'warning' ? level : 'message',
    text: levelLabel(level) + text,
  }));
  if (!goals) return parts;
  const { focused } = goals;
  focused.forEach(({ name, hypotheses, conclusion }, index) => {
    for (const text of hypotheses) parts.push({ kind: 'hypothesis', text });
    const caption = [focused.length > 1 && `${index + 1}/${focused.length}`, name].filter(Boolean).join(' ');
    parts.push({ kind: 'rule', text: caption });
    if (conclusion) parts.push({ kind: 'conclusion', text: conclusion });
  });
  if (focused.length > 0) return parts;
  const waiting = waitingGoals(goals);
  const text = waiting.length > 0 ? `No goal in focus (${waiting.join(', ')}).` : 'No more goals.';
  return [...parts, { kind: 'remark', text }];
}

export function describeStatus(status: Status): string {
  switch (status.kind) {
    case 'checked':
      return status.note ?? `Checked by ${status.prover}.`;
    case 'assumed':
      return `Assumed: nothing implements this interface. Checked by ${status.prover}.`;
    case 'failed':
      return status.note ?? `Checked by ${status.prover} only up to the error marked below.`;
    case 'unchecked':
      return status.note;
  }
}

/** An inference rule as it is typed: premises, a bar with the name, conclusions. */
export function inferenceLines(rule: { premises: string[]; name?: string; conclusions: string[] }): string[] {
  const width = [...rule.premises, ...rule.conclusions].reduce((most, { length }) => Math.max(most, length), 3);
  return [...rule.premises, `${'-'.repeat(Math.min(width, 72))} ${rule.name ?? ''}`.trimEnd(), ...rule.conclusions];
}
