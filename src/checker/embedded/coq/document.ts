// One library in the making: the calls into Coq that coqc makes, a sentence at a time.
import type { Span } from '../../../source/source.js';
import type { Goals, Message, State } from '../../types.js';
import { workFolder } from '../paths.js';
import { File } from '../runtime/files.js';
import { type Handle, list, none, Raised, some, unit } from '../runtime/ocaml.js';
import type { System } from '../runtime/wasi.js';
import type { Coq } from './fields.js';
import { layOut, printGoals } from './printing.js';

export interface DocumentOptions {
  library: string;
  /** As for coqc, with the paths that Coq sees. */
  args: string[];
  width: number;
  /** Behave as coqc, not as coqtop: make glob data, and no remarks such as "x is defined". */
  compiling: boolean;
}

/** What came of a text. Spans count its bytes. */
export interface Outcome {
  messages: Message[];
  error?: Message;
  /** The error is that the text ended before the sentence did. */
  unfinished?: boolean;
  /** Offsets count from the start of the first sentence, with one byte between sentences. */
  glob: string;
}

/** They show in glob data and in the .vo, and Coq does not wind them back when it undoes a sentence. */
const counters = ['Constrintern.binder counter', 'UnivGen.universe counter', 'Names.MBId.counter'] as const;

const levels = ['notice', 'info', 'notice', 'warning', undefined] as const; // Debug, Info, Notice, Warning, Error.
const messageTag = 8; // Of `Feedback.Message`.
const globBesideVo = 2; // `Dumpglob.MultFiles`.
const location = { source: 0, start: 5, end: 6 };
const output = { vo: `${workFolder}/.output.vo`, glob: `${workFolder}/.output.glob` };

interface Checkpoint {
  /** Coq's name for the state. */
  id: number;
  /** Where the next sentence starts. */
  offset: number;
  counts: number[];
}

export class Document {
  private readonly checkpoints: Checkpoint[] = [];
  /** A reference to the list of the state machine's own records at the checkpoints, newest first. */
  private readonly backups: Handle;
  private readonly feedback: Handle;
  private readonly source: Handle;
  private readonly fileName: string;
  private doc!: Handle;
  private globRead = 0;

  constructor(
    private readonly coq: Coq,
    private readonly system: System,
    private readonly options: DocumentOptions,
  ) {
    const { ocaml, get, call } = coq;
    this.fileName = `./${options.library.split('.').at(-1)}.v`;
    this.source = ocaml.make([some(options.library), this.fileName]);
    this.backups = ocaml.make([list([])]);
    this.feedback = call('Stdlib__queue.create', unit);
    call('Feedback.add_feeder', call('Stdlib__fun.flip', get('Stdlib__queue.add'), this.feedback));
  }

  /** Reads the arguments and loads the prelude. Gives an error if Coq refuses. */
  start(): Message | undefined {
    const { ocaml, get, call } = this.coq;
    const { library, args, width, compiling } = this.options;
    try {
      const parsed = call('Coqargs.parse_args', ['coqc', '', ''], get('Coqargs.default'), list(args));
      ocaml.set(get('Flags.quiet'), 0, true);
      call('Topfmt.set_margin', some(width));
      call('Stm.init_process', get('Stm.AsyncOpts.default_opts'));
      const injections = call('Coqinit.init_runtime', ocaml.field(parsed, 0));
      call('Stm.init_core', unit);
      // Only an interactive document keeps the states to go back to.
      const interactive = { tag: 2, fields: [[call('Libnames.dirpath_of_string', library)]] };
      const started = call('Stm.new_doc', [interactive, injections]);
      this.doc = ocaml.field(started, 0);
      ocaml.set(get('Flags.quiet'), 0, compiling);
      if (compiling) this.startGlob();
      this.checkpoint(ocaml.int(started, 1), 0);
      return undefined;
    } catch (thrown) {
      return this.describe(thrown);
    }
  }

  /** Runs all that Coq parses in `text`, which is one sentence unless Coq sees more. On an error, none of it holds. */
  run(text: string): Outcome {
    const { ocaml, get, call } = this.coq;
    const { offset } = this.present;
    const span = { start: offset, end: offset + Buffer.byteLength(text) };
    return ocaml.scope(() => {
      const messages: Message[] = [];
      try {
        const stream = call('Gramlib__Stream.of_string', some(offset), `${text}\n`);
        const input = call('Pcoq.Parsable.make', some(call('Loc.initial', this.source)), none, stream);
        for (let { id } = this.present; ;) {
          const command = ocaml.option(call('Stm.parse_sentence', this.doc, id, get('Pvernac.main_entry'), input));
          if (!command) {
            this.checkpoint(id, span.end + 1);
            return { messages: [...messages, ...this.takeMessages(span)], glob: this.takeGlob() };
          }
          if (this.options.compiling && this.goesBack(command)) {
            this.backTo(this.state);
            return { messages, error: { level: 'error', text: 'Navigation commands forbidden in files.' }, glob: '' };
          }
          id = ocaml.int(call('Stm.add', this.doc, id, none, !this.options.compiling, command), 1);
          messages.push(...this.takeMessages(span));
          call('Stm.observe', this.doc, id);
          messages.push(...this.takeMessages(span, id));
        }
      } catch (thrown) {
        const error = this.describe(thrown, span);
        const unfinished = /^Syntax error/i.test(error.text) && (error.span?.end ?? 0) > span.end - span.start;
        messages.push(...this.takeMessages(span));
        this.backTo(this.state);
        return { messages, error, unfinished, glob: '' };
      }
    });
  }

  get state(): State {
    return this.checkpoints.length - 1;
  }

  /** Takes time in step with what is undone, where `Stm.edit_at` walks the whole document. */
  backTo(state: State): void {
    const { ocaml, call } = this.coq;
    while (this.state > state) {
      this.checkpoints.pop();
      ocaml.scope(() => ocaml.set(this.backups, 0, ocaml.field(this.backups, 0, 1)));
    }
    ocaml.scope(() => {
      call('Stm.restore', ocaml.field(this.backups, 0, 0));
      call('Stm.observe', this.doc, this.present.id);
    });
    this.forgetSinceCheckpoint();
  }

  goals(): Goals | undefined {
    const { ocaml, call } = this.coq;
    return ocaml.scope(() => {
      const proof = ocaml.option(call('Stm.get_proof', this.doc, this.present.id));
      if (!proof) return undefined;
      const goals = printGoals(this.coq, proof);
      this.forgetSinceCheckpoint();
      return goals;
    });
  }

  /** Ends the library. Coq reports an open proof by printing and exiting, and anything else by an exception. */
  finish(): { vo: Uint8Array } | { error: Message } {
    const { ocaml, call } = this.coq;
    try {
      call('Common_compile.ensure_no_pending_proofs', this.fileName, ocaml.field(call('Stm.finish', this.doc), 1));
      call('Stm.join', this.doc);
      const noProofsToDo = 0;
      call('Library.save_library_to', noProofsToDo, false, call('Lib.library_dp', unit), output.vo);
      return { vo: Uint8Array.from((this.system.root.find(output.vo) as File).content) };
    } catch (thrown) {
      return { error: this.describe(thrown) };
    }
  }

  /** Coq's words for an OCaml exception. Anything else is thrown on. */
  describe(thrown: unknown, within?: Span): Message {
    if (!(thrown instanceof Raised)) throw thrown;
    const { ocaml, call } = this.coq;
    const captured = call('Exninfo.capture', thrown.exception);
    const span = within && this.spanOf(call('Loc.get_loc', ocaml.field(captured, 1)), within);
    return { level: 'error', text: layOut(this.coq, call('CErrors.iprint', captured)).trim(), ...(span && { span }) };
  }

  private get present(): Checkpoint {
    return this.checkpoints.at(-1)!;
  }

  private checkpoint(id: number, offset: number): void {
    const { ocaml, get, call } = this.coq;
    ocaml.set(this.backups, 0, [call('Stm.backup', unit), ocaml.field(this.backups, 0)]);
    this.checkpoints.push({ id, offset, counts: counters.map((name) => ocaml.int(get(name), 0)) });
  }

  private forgetSinceCheckpoint(): void {
    const { ocaml, get, call } = this.coq;
    ocaml.scope(() => {
      counters.forEach((name, index) => ocaml.set(get(name), 0, this.present.counts[index]!));
      call('Stdlib__queue.clear', this.feedback);
    });
    this.takeGlob();
  }

  /** Whether it is `Back`, which coqc refuses. */
  private goesBack(command: Handle): boolean {
    const { ocaml, call } = this.coq;
    const expression = ocaml.field(command, 0, 2);
    const holds = (test: Handle) => ocaml.int(test) === 1;
    return (
      holds(call('Vernacprop.is_navigation_vernac', expression)) && !holds(call('Vernacprop.is_reset', expression))
    );
  }

  /** With `id`, only those of that state: at `Qed`, Coq runs some of the proof's commands again. */
  private takeMessages(within: Span, id?: number): Message[] {
    const { ocaml, call } = this.coq;
    const messages: Message[] = [];
    const takeOne = () => {
      const feedback = ocaml.option(call('Stdlib__queue.take_opt', this.feedback));
      if (!feedback) return false;
      const content = ocaml.field(feedback, 3);
      if (ocaml.tag(content) !== messageTag || (id !== undefined && ocaml.int(feedback, 1) !== id)) return true;
      const level = levels[ocaml.int(content, 0)];
      const text = level && layOut(this.coq, ocaml.field(content, 2)).trimEnd();
      const span = this.spanOf(ocaml.field(content, 1), within);
      if (level && text) messages.push({ level, text, ...(span && { span }) });
      return true;
    };
    while (ocaml.scope(takeOne));
    return messages;
  }

  /** An optional `Loc.t`, if it is in this text and not, say, in the definition of a tactic. */
  private spanOf(optional: Handle, within: Span): Span | undefined {
    const { ocaml } = this.coq;
    const place = ocaml.option(optional);
    if (!place) return undefined;
    const [start, end] = [ocaml.int(place, location.start), ocaml.int(place, location.end)];
    const source = ocaml.field(place, location.source);
    const library = ocaml.tag(source) === undefined ? undefined : ocaml.option(ocaml.field(source, 0));
    if (!library || ocaml.string(library) !== this.options.library || start < within.start) return undefined;
    return { start: start - within.start, end: end - within.start };
  }

  private startGlob(): void {
    // Coq begins the data with the digest of a source file, which is skipped.
    this.system.root.put(output.vo, new File());
    this.coq.call('Dumpglob.push_output', globBesideVo);
    this.coq.call('Dumpglob.start_dump_glob', output.vo, output.vo);
    this.takeGlob();
  }

  private takeGlob(): string {
    if (!this.options.compiling) return '';
    this.coq.ocaml.scope(() => this.coq.call('Stdlib.flush_all', unit));
    const { content } = this.system.root.find(output.glob) as File;
    const fresh = content.toString('utf8', this.globRead);
    this.globRead = content.length;
    return fresh;
  }
}
