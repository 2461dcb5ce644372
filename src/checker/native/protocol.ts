// The calls of the IDE protocol that tsqdoc makes, and the meaning of their replies.
import { asPrinted, type Printing } from '../../pretty/builder.js';
import { unbrokenText } from '../../pretty/layout.js';
import { usualDepth, usualWidth, type Pretty } from '../../pretty/types.js';
import { printedMessage } from '../printed.js';
import type { PrintedGoal, PrintedMessage, ProofState } from '../types.js';
import { failureParts, optionalLocation } from './versions.js';
import { escapeXml, ProtocolError, type XmlElement } from './xml.js';

const call = (name: string, argument: string): string => `<call val="${name}">${argument}</call>`;
const pair = (first: string, second: string): string => `<pair>${first}${second}</pair>`;
const int = (value: number): string => `<int>${value}</int>`;
const bool = (value: boolean): string => `<bool val="${value}"/>`;
const string = (text: string): string => `<string>${escapeXml(text)}</string>`;
const stateId = (id: number): string => `<state_id val="${id}"/>`;

export const calls = {
  about: call('About', '<unit/>'),
  init: call('Init', '<option val="none"/>'),
  /** Parses a sentence, verbosely, as if it stood at offset 0 of line 1. It runs at the next `status`. */
  add: (sentence: string, onto: number): string =>
    call(
      'Add',
      pair(pair(pair(pair(string(sentence), int(-1)), pair(stateId(onto), bool(true))), int(0)), pair(int(1), int(0))),
    ),
  status: call('Status', bool(false)),
  goals: call('Goal', '<unit/>'),
  editAt: (id: number): string => call('Edit_at', stateId(id)),
  /** Runs a sentence for its messages alone. */
  query: (sentence: string, at: number): string =>
    call('Query', pair('<route_id val="0"/>', pair(string(sentence), stateId(at)))),
};

/** The element reached by taking these children in turn, which must have this name if one is given. */
function descend(element: XmlElement, path: readonly number[], name?: string): XmlElement {
  let found: XmlElement | undefined = element;
  for (const index of path) found = found?.children[index];
  if (found && (name === undefined || found.name === name)) return found;
  throw new ProtocolError(`<${element.name}> lacks ${name ? `its <${name}>` : 'a part'}`);
}

function piecesOf(element: XmlElement | undefined): Pretty['pieces'] {
  if (!element?.pieces) throw new ProtocolError('a text is not in a <ppdoc>');
  return element.pieces;
}

const usualPrinting: Printing = { width: usualWidth, depth: usualDepth };

export const succeeded = (value: XmlElement): boolean => value.attributes.val === 'good';

export function readStateId(element: XmlElement, path: readonly number[]): number {
  return Number(descend(element, path, 'state_id').attributes.val);
}

export function readAbout(value: XmlElement): { version: string; protocol: string } {
  return { version: descend(value, [0, 0], 'string').text, protocol: descend(value, [0, 1], 'string').text };
}

/** From the reply to `status`. */
export function readInProof(value: XmlElement): boolean {
  return descend(value, [0, 1], 'option').children.length > 0;
}

/** The span is in bytes. */
export function readFailure(value: XmlElement, printing = usualPrinting): PrintedMessage {
  const { message, bytes } = failureParts(value);
  return printedMessage('error', piecesOf(message), printing, bytes);
}

export function isMessage(feedback: XmlElement): boolean {
  return feedback.children[1]?.attributes.val === 'message';
}

/** The message in a `<feedback>`, with its span in bytes. */
export function readMessage(feedback: XmlElement, printing = usualPrinting): PrintedMessage {
  const message = descend(feedback, [1, 0], 'message');
  const given = descend(message, [0], 'message_level').attributes.val;
  // Debugging output comes only when it is asked for.
  const level = given === 'info' || given === 'warning' || given === 'error' ? given : 'notice';
  return printedMessage(level, piecesOf(message.children[2]), printing, optionalLocation(message.children[1]));
}

/** With no line breaks but the forced ones, for an answer that tsqdoc itself reads. Empty for a warning or an error. */
export function readAnswer(feedback: XmlElement): string {
  const message = descend(feedback, [1, 0], 'message');
  const { val } = descend(message, [0], 'message_level').attributes;
  return val === 'warning' || val === 'error' ? '' : unbrokenText(piecesOf(message.children[2]));
}

const hypotheses = new WeakMap<Pretty['pieces'], { printing: Printing; pretty: Pretty }>();

/** The same pieces give the same object. */
function hypothesisOf(pieces: Pretty['pieces'], printing: Printing): Pretty {
  if (hypotheses.get(pieces)?.printing !== printing)
    hypotheses.set(pieces, { printing, pretty: asPrinted(pieces, 'hypothesis', printing) });
  return hypotheses.get(pieces)!.pretty;
}

export function readGoals(value: XmlElement, printing = usualPrinting): ProofState | undefined {
  if (descend(value, [0], 'option').children.length === 0) return undefined;
  const list = (parent: XmlElement, index: number) => descend(parent, [index], 'list').children;
  const read = (goal: XmlElement): PrintedGoal => {
    const name = goal.children[3]?.children[0]?.text;
    return {
      ...(name && { name }),
      hypotheses: list(goal, 1).map((each) => hypothesisOf(piecesOf(each), printing)),
      conclusion: asPrinted(piecesOf(goal.children[2]), 'conclusion', printing),
    };
  };
  const goals = descend(value, [0, 0], 'goals');
  // Each level of focus, innermost first, has the goals before it (nearest first) and those after it.
  const levels = list(goals, 1);
  const before = levels.flatMap((level) => list(level, 0)).reverse();
  const after = levels.flatMap((level) => list(level, 1));
  return {
    focused: list(goals, 0).map(read),
    background: [...before, ...after].map(read),
    shelved: list(goals, 2).map(read),
    abandoned: list(goals, 3).map(read),
  };
}
