// One library in the making: the calls into Coq that coqc makes, a sentence at a time.
import { byteLength } from '../../../source/bytes.js';
import type { PrintedMessage, ProofState, State } from '../../types.js';
import { workFolder } from '../paths.js';
import type { File } from '../runtime/files.js';
import { type Handle, none, some, unit } from '../runtime/ocaml.js';
import type { System } from '../runtime/wasi.js';
import type { Coq } from './fields.js';
import { describeException, takeMessages } from './messages.js';
import { printGoals } from './printing.js';
import { giveName, type Handles, startDocument, type StartOptions } from './start.js';
import { canonicalVo } from './vo.js';

export interface DocumentOptions extends StartOptions {
  library: string;
}

/** What came of a text. Spans count its bytes. */
export interface Outcome {
  messages: PrintedMessage[];
  error?: PrintedMessage;
  /** The error is that the text ended before the sentence did. */
  unfinished?: boolean;
  /** Offsets count from the start of the first sentence, with one byte between sentences. */
  glob: string;
}

interface Checkpoint {
  /** Coq's name for the state. */
  id: number;
  /** Where the next sentence starts. */
  offset: number;
  counts: number[];
}

/** The part of a document that is not in the machine's memory. */
export interface Progress {
  handles: Handles;
  checkpoints: Checkpoint[];
}

/** They show in glob data and in the .vo, and Coq does not wind them back when it undoes a sentence. */
const counters = ['Constrintern.binder counter', 'UnivGen.universe counter', 'Names.MBId.counter'] as const;

const globLine = /^(R|\w+ )\d+:\d+ .*\n/gm;
const voPath = `${workFolder}/.output.vo`;
const noProofsToDo = 0; // `Library.ProofsTodoNone`.

export class Document {
  private readonly handles: Handles;
  private readonly checkpoints: Checkpoint[];

  /** Without `progress`, it starts a new document, and throws `Raised` if Coq refuses. */
  constructor(
    readonly coq: Coq,
    readonly system: System,
    private readonly options: DocumentOptions,
    progress?: Progress,
  ) {
    this.checkpoints = [...(progress?.checkpoints ?? [])];
    if (progress) this.handles = progress.handles;
    else {
      const { handles, initialId } = startDocument(coq, options.args);
      this.handles = handles;
      this.checkpoint(initialId, 0);
    }
  }

  get progress(): Progress {
    return { handles: this.handles, checkpoints: [...this.checkpoints] };
  }

  get state(): State {
    return this.checkpoints.length - 1;
  }

  /** To be called before anything but `Require` runs. */
  giveName(): void {
    giveName(this.coq, this.handles, this.options.library);
  }

  changeFolder(path: string): void {
    const { machine } = this.coq.ocaml;
    machine.call('caml_sys_chdir', machine.call('caml_copy_string', machine.allocateString(`${workFolder}/${path}`)));
  }

  /** Whether a `Require` has loaded a library of this one's name, which Coq cannot notice before `giveName`. */
  requiresItself(): boolean {
    const { ocaml, call } = this.coq;
    const name = () => call('Libnames.dirpath_of_string', this.options.library);
    return ocaml.scope(() => ocaml.boolean(call('Library.library_is_loaded', name())));
  }

  /** Runs all that Coq parses in `text`, which is one sentence unless Coq sees more. On an error, none of it holds. */
  run(text: string): Outcome {
    const { coq } = this;
    const { ocaml, get, call } = coq;
    const { doc, feedback } = this.handles;
    const { library, compiling } = this.options;
    const { offset } = this.present;
    const extent = { library, start: offset, end: offset + byteLength(text) };
    const messages: PrintedMessage[][] = [];
    const reject = (error: PrintedMessage): Outcome => {
      messages.push(takeMessages(coq, feedback, extent));
      this.backTo(this.state);
      const unfinished = /^Syntax error/i.test(error.text) && (error.span?.end ?? 0) > extent.end - extent.start;
      return { messages: messages.flat(), error, unfinished, glob: '' };
    };
    return ocaml.scope(() => {
      try {
        const stream = call('Gramlib__Stream.of_string', some(offset), `${text}\n`);
        const origin = call('Loc.initial', [some(library), this.fileName]);
        const input = call('Pcoq.Parsable.make', some(origin), none, stream);
        let { id } = this.present;
        for (;;) {
          const command = ocaml.option(call('Stm.parse_sentence', doc, id, get('Pvernac.main_entry'), input));
          if (!command) break;
          if (compiling && this.goesBack(command)) {
            return reject({ level: 'error', text: 'Back is not allowed in a file. Use Reset, or remove it.' });
          }
          id = ocaml.int(call('Stm.add', doc, id, none, !compiling, command), 1);
          messages.push(takeMessages(coq, feedback, extent));
          call('Stm.observe', doc, id);
          messages.push(takeMessages(coq, feedback, extent, id));
        }
        this.checkpoint(id, extent.end + 1);
        return { messages: messages.flat(), glob: this.takeGlob() };
      } catch (thrown) {
        return reject(describeException(coq, thrown, extent));
      }
    });
  }

  /** Takes time in step with what is undone, where `Stm.edit_at` walks the whole document. */
  backTo(state: State): void {
    const { ocaml, call } = this.coq;
    const { backups, doc } = this.handles;
    while (this.state > state) {
      this.checkpoints.pop();
      ocaml.scope(() => ocaml.set(backups, 0, ocaml.field(backups, 0, 1)));
    }
    ocaml.scope(() => {
      call('Stm.restore', ocaml.field(backups, 0, 0));
      call('Stm.observe', doc, this.present.id);
    });
    this.forgetSinceCheckpoint();
  }

  goals(): ProofState | undefined {
    const { ocaml, call } = this.coq;
    return ocaml.scope(() => {
      const proof = ocaml.option(call('Stm.get_proof', this.handles.doc, this.present.id));
      if (!proof) return undefined;
      const goals = printGoals(this.coq, proof);
      this.forgetSinceCheckpoint();
      return goals;
    });
  }

  /** The .vo. Coq reports an open proof by printing and exiting, and anything else that is left open by `Raised`. */
  finish(): Uint8Array {
    const { ocaml, call } = this.coq;
    const { doc } = this.handles;
    call('Common_compile.ensure_no_pending_proofs', this.fileName, ocaml.field(call('Stm.finish', doc), 1));
    call('Stm.join', doc);
    call('Library.save_library_to', noProofsToDo, false, call('Lib.library_dp', unit), voPath);
    return canonicalVo(ocaml.machine, (this.system.root.find(voPath) as File).content);
  }

  private get present(): Checkpoint {
    return this.checkpoints.at(-1)!;
  }

  private get fileName(): string {
    return `${this.options.library.split('.').at(-1)}.v`;
  }

  private checkpoint(id: number, offset: number): void {
    const { ocaml, get, call } = this.coq;
    const { backups } = this.handles;
    ocaml.set(backups, 0, [call('Stm.backup', unit), ocaml.field(backups, 0)]);
    this.checkpoints.push({ id, offset, counts: counters.map((name) => ocaml.int(get(name), 0)) });
  }

  private forgetSinceCheckpoint(): void {
    const { ocaml, get, call } = this.coq;
    ocaml.scope(() => {
      counters.forEach((name, index) => ocaml.set(get(name), 0, this.present.counts[index]!));
      call('Stdlib__queue.clear', this.handles.feedback);
    });
    this.takeGlob();
  }

  /** Whether it is `Back`, which coqc refuses. */
  private goesBack(command: Handle): boolean {
    const { ocaml, call } = this.coq;
    const expression = ocaml.field(command, 0, 2);
    const navigates = ocaml.boolean(call('Vernacprop.is_navigation_vernac', expression));
    return navigates && !ocaml.boolean(call('Vernacprop.is_reset', expression));
  }

  /** A plugin may print its own lines among them. */
  private takeGlob(): string {
    const { ocaml, call } = this.coq;
    ocaml.scope(() => call('Stdlib.flush_all', unit));
    const printed = this.system.output.content.toString();
    this.system.output.truncate();
    return printed.match(globLine)?.join('') ?? '';
  }
}
