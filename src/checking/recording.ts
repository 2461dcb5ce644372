import { mapGoals } from '../checker/printed.js';
import type { Goals, Message, PrintedGoal, PrintedMessage, ProofState } from '../checker/types.js';
import { cutPrettyIfHuge } from '../pretty/edit.js';
import { textOf } from '../pretty/layout.js';
import { isAtom, type Pretty } from '../pretty/types.js';
import type { ExampleResult } from './examples.js';
import type { Generated } from './generated.js';

/** What a session says about a unit beyond what compiling does, as the cache holds it. */
export interface Recording {
  /** Most of a state is that of the step before, so pieces and terms are stored once and given by their index. */
  pieces: Pretty['pieces'];
  /** Each is its width, or 0, and then its pieces. */
  terms: number[][];
  goals: [step: number, goals: PackedGoals][];
  messages: [step: number, messages: PackedMessage[]][];
  /** How many steps ran. */
  length: number;
  /** What plugins' commands have declared. */
  generated: [step: number, names: Generated[]][];
  /** For each group that was reached. */
  examples: ExampleResult[][];
  /** The session accepted every step, and nothing is left open. It is asked only with `allMessages`. */
  isWhole?: boolean;
  /** Why it ended early. */
  stopped?: { step: number; text: string; fatal: boolean };
}

type PackedGoal = [name: string, conclusion: number, ...hypotheses: number[]];
type PackedGoals = Record<keyof Goals, PackedGoal[]>;
type PackedMessage = Message | (Omit<Message, 'text'> & { term: number });

/** Adds to a recording, which starts out empty. */
export class Packer {
  readonly recording: Recording = {
    pieces: [],
    terms: [],
    goals: [],
    messages: [],
    length: 0,
    generated: [],
    examples: [],
  };
  readonly #pieces = new Map<string, number>();
  readonly #terms = new Map<string, number>();
  readonly #packed = new WeakMap<Pretty, number>();

  add(step: number, messages: readonly PrintedMessage[], goals: ProofState | undefined): void {
    const packGoal = ({ name = '', conclusion, hypotheses }: PrintedGoal): PackedGoal => [
      name,
      this.#term(conclusion),
      ...hypotheses.map((each) => this.#term(each)),
    ];
    const packMessage = ({ pretty, text, ...rest }: PrintedMessage): PackedMessage =>
      pretty ? { ...rest, term: this.#term(pretty) } : { ...rest, text };
    if (goals) this.recording.goals.push([step, mapGoals(goals, packGoal)]);
    if (messages.length > 0) this.recording.messages.push([step, messages.map(packMessage)]);
  }

  #term(pretty: Pretty): number {
    let index = this.#packed.get(pretty);
    if (index !== undefined) return index;
    const term = [pretty.width ?? 0, ...cutPrettyIfHuge(pretty).pieces.map((piece) => this.#piece(piece))];
    const key = term.join();
    index = this.#terms.get(key);
    if (index === undefined) this.#terms.set(key, (index = this.recording.terms.push(term) - 1));
    this.#packed.set(pretty, index);
    return index;
  }

  #piece(piece: Pretty['pieces'][number]): number {
    const key = keyOfPiece(piece);
    let index = this.#pieces.get(key);
    if (index === undefined) this.#pieces.set(key, (index = this.recording.pieces.push(piece) - 1));
    return index;
  }
}

/** This runs for millions of pieces, where JSON would cost most of the time. */
function keyOfPiece(piece: Pretty['pieces'][number]): string {
  if (!isAtom(piece))
    return piece.kind === 'open'
      ? piece.box + piece.indent
      : piece.kind === 'break'
        ? `${piece.spaces},${piece.offset}`
        : piece.kind;
  const { text, tag = '', referent } = piece;
  return `${tag} ${referent ? Object.values(referent).join() : ''} ${text}`;
}

/** By step. `edit` is applied to each piece. A term that stands in many places is one object. */
export function unpack(
  recording: Recording,
  edit: (piece: Pretty['pieces'][number]) => Pretty['pieces'][number] = (piece) => piece,
): { goals(): [number, ProofState][]; messages(): [number, PrintedMessage[]][] } {
  const pieces = recording.pieces.map(edit);
  const terms: Pretty[] = [];
  const termAt = (index: number): Pretty => {
    if (terms[index]) return terms[index];
    const [width, ...own] = recording.terms[index]!;
    return (terms[index] = { pieces: own.map((at) => pieces[at]!), width: width || undefined });
  };
  const unpackGoal = ([name, conclusion, ...hypotheses]: PackedGoal): PrintedGoal => ({
    name: name || undefined,
    conclusion: termAt(conclusion),
    hypotheses: hypotheses.map(termAt),
  });
  const unpackMessage = (message: PackedMessage): PrintedMessage => {
    if (!('term' in message)) return message;
    const { term, ...rest } = message;
    return { ...rest, text: textOf(termAt(term)).trimEnd(), pretty: termAt(term) };
  };
  return {
    goals: () => recording.goals.map(([step, goals]) => [step, mapGoals(goals, unpackGoal)]),
    messages: () => recording.messages.map(([step, messages]) => [step, messages.map(unpackMessage)]),
  };
}
