import type { Span } from '../../../source/source.js';
import { printedMessage } from '../../printed.js';
import type { Message, PrintedMessage } from '../../types.js';
import { type Handle, Raised } from '../runtime/ocaml.js';
import type { Coq } from './fields.js';
import { piecesOf, printingOf } from './printing.js';

/** The bytes of a library's text that a message may point into. Its span is then counted from their start. */
export interface Extent extends Span {
  library: string;
}

/** By `Feedback.level`: Debug, Info, Notice and Warning. An error arrives as an exception too. */
const levels = ['notice', 'info', 'notice', 'warning'] as const;
const messageTag = 8; // `Feedback.Message`.
const feedbackFields = { state: 1, content: 3 };
const locationFields = { source: 0, start: 5, end: 6 };

/** Empties the queue. With `id`, gives only that state's: at `Qed`, Coq runs some of the proof's commands again. */
export function takeMessages(coq: Coq, queue: Handle, within: Extent, id?: number): PrintedMessage[] {
  const { ocaml, call } = coq;
  const messages: PrintedMessage[] = [];
  const takeOne = (): boolean => {
    const feedback = ocaml.option(call('Stdlib__queue.take_opt', queue));
    if (!feedback) return false;
    const content = ocaml.field(feedback, feedbackFields.content);
    const isWanted = id === undefined || ocaml.int(feedback, feedbackFields.state) === id;
    const level = isWanted && ocaml.tag(content) === messageTag ? levels[ocaml.int(content, 0)] : undefined;
    if (level)
      messages.push(message(coq, level, ocaml.field(content, 2), spanOf(coq, ocaml.field(content, 1), within)));
    return true;
  };
  while (ocaml.scope(takeOne));
  return messages.filter(({ text }) => text !== '');
}

/** Coq's words for an OCaml exception. Anything else is thrown on. */
export function describeException(coq: Coq, thrown: unknown, within?: Extent): PrintedMessage {
  if (!(thrown instanceof Raised)) throw thrown;
  const { ocaml, call } = coq;
  const captured = call('Exninfo.capture', thrown.exception);
  const span = within && spanOf(coq, call('Loc.get_loc', ocaml.field(captured, 1)), within);
  return message(coq, 'error', call('CErrors.iprint', captured), span);
}

function message(coq: Coq, level: Message['level'], document: Handle, span: Span | undefined): PrintedMessage {
  return printedMessage(level, piecesOf(coq, document), printingOf(coq), span);
}

/** An optional `Loc.t`, if it is in this text and not, say, in the definition of a tactic. */
function spanOf({ ocaml }: Coq, optional: Handle, within: Extent): Span | undefined {
  const place = ocaml.option(optional);
  if (!place) return undefined;
  const [start, end] = [ocaml.int(place, locationFields.start), ocaml.int(place, locationFields.end)];
  const source = ocaml.field(place, locationFields.source);
  const library = ocaml.tag(source) === undefined ? undefined : ocaml.option(ocaml.field(source, 0));
  if (!library || ocaml.string(library) !== within.library || start < within.start) return undefined;
  return { start: start - within.start, end: end - within.start };
}
