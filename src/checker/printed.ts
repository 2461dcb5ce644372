// What both checkers make of Coq's printing trees, and the plain texts of those.
import { asPrinted, type Printing } from '../pretty/builder.js';
import { textOf } from '../pretty/layout.js';
import type { Pretty } from '../pretty/types.js';
import type { Span } from '../source/source.js';
import type { Goal, Goals, Message, PrintedMessage, ProofState } from './types.js';

export function printedMessage(
  level: Message['level'],
  pieces: Pretty['pieces'],
  printing: Printing,
  span?: Span,
): PrintedMessage {
  const pretty = asPrinted(pieces, level === 'error' || level === 'warning' ? 'complaint' : 'answer', printing);
  const text = textOf(pretty);
  return { level, text: level === 'error' ? text.trim() : text.trimEnd(), pretty, ...(span && { span }) };
}

export function plainMessage({ level, text, span }: Message): Message {
  return { level, text, ...(span && { span }) };
}

/** Changes a message's words. It keeps its structure only if they stay the same. */
export function withText(message: PrintedMessage, text: string): PrintedMessage {
  return text === message.text ? message : { ...plainMessage(message), text };
}

export const mapGoals = <From, To>(
  goals: Record<keyof Goals, From[]>,
  map: (goal: From) => To,
): Record<keyof Goals, To[]> => ({
  focused: goals.focused.map((goal) => map(goal)),
  background: goals.background.map((goal) => map(goal)),
  shelved: goals.shelved.map((goal) => map(goal)),
  abandoned: goals.abandoned.map((goal) => map(goal)),
});

export const allGoals = <G>({ focused, background, shelved, abandoned }: Record<keyof Goals, G[]>): G[] => [
  ...focused,
  ...background,
  ...shelved,
  ...abandoned,
];

export function plainGoals(state: ProofState | undefined): Goals | undefined {
  return (
    state &&
    mapGoals(state, ({ name, hypotheses, conclusion }): Goal => ({
      ...(name && { name }),
      hypotheses: hypotheses.map((each) => textOf(each)),
      conclusion: textOf(conclusion),
    }))
  );
}
