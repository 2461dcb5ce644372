import type { Pretty } from '../pretty/types.js';
import type { LoadPath } from '../project/types.js';
import { InputError } from '../source/diagnostic.js';
import type { Span } from '../source/source.js';

/** Real Coq, native or embedded. Calls may overlap: the caller decides how many run at once. */
export interface Checker {
  readonly kind: 'native' | 'embedded';
  /** Such as `8.17.1` or `9.0.0`. */
  readonly version: string;
  /**
   * Where the libraries that come with this Coq, or were installed for it, lie on disk. The embedded one keeps its own
   * in archives, so only Coq can tell that a library is missing.
   */
  readonly installed: readonly LoadPath[];
  /** The names of those that it keeps in archives. */
  bundled?(): string[];
  /** Whether `compile` calls `observe`. If not, goals take a second pass, in a session. */
  readonly observesCompilation: boolean;
  compile(job: CompileJob): Promise<Compilation>;
  /** Throws `SessionUnavailableError` if this Coq can only compile. */
  open(environment: Environment): Promise<Session>;
  /** Runs Coq's independent checker on compiled libraries. Only native Coq has one. */
  recheck?(job: RecheckJob): Promise<Recheck>;
  /** Ends every process and thread that it started, busy or not. */
  close(): Promise<void>;
}

/** The IDE server is missing, does not start or speaks an unknown protocol. A build can go on without goals. */
export class SessionUnavailableError extends InputError {}

export interface Environment {
  /** The logical name of what is being checked. */
  library: string;
  /** Folders of compiled libraries. They are only read. */
  loadPaths: readonly LoadPath[];
  pluginPaths: readonly string[];
  /** Names of folders that hold nothing of use, wherever they are. Coq starts faster if it need not list them. */
  skippedFolders?: readonly string[];
  /** Further arguments of coqc. */
  flags: readonly string[];
  /** An existing folder that Coq may write into; it runs there. Sentences such as `Extraction "x.ml"` write files. */
  scratch: string;
  /** A folder inside `scratch` in which Coq runs instead, so that paths such as `../ml` stay inside. */
  workingFolder?: string;
  /** How long one sentence may take. */
  timeoutSeconds: number;
  /** The line width of printed terms; 78 unless given. `Set Printing Width` overrides it. */
  width?: number;
  /** Ends the Coq that runs here, as if it had died. */
  signal?: AbortSignal;
}

export interface CompileJob {
  environment: Environment;
  /** The file, one sentence each; see `scriptText`. */
  sentences: readonly string[];
  /** Where the .vo goes. It is written only if the whole file is accepted. */
  voPath: string;
  /** Runs after each accepted sentence. It must leave the session's state as it found it. */
  observe?: (index: number, session: Session, messages: PrintedMessage[]) => Promise<void>;
}

export interface Compilation {
  /** One for each sentence that ran. Only the last can hold an error. */
  answers: Answer[];
  /** An error that belongs to no sentence, such as a proof left open at the end. */
  error?: Message;
  /** Glob data for what was accepted, with offsets into `scriptText(sentences)`. */
  glob: string;
  /** Absent where it cannot be measured. */
  peakMemoryBytes?: number;
}

/** Libraries are given by their logical names. */
export interface RecheckJob {
  /** Checked with all that they depend on. */
  libraries: readonly string[];
  /** Checked without what they depend on: coqchk's `-norec`. */
  norec?: readonly string[];
  /** Trusted, with what they depend on: coqchk's `-admit`. */
  admit?: readonly string[];
  /** Lists the axioms and unsafe features in use: coqchk's `-o`. */
  showAssumptions?: boolean;
  loadPaths: readonly LoadPath[];
  /** What coqc got. Those that change the logic, such as `-impredicative-set`, are passed on. */
  flags?: readonly string[];
}

export interface Recheck {
  accepted: boolean;
  output: string;
}

export interface Message {
  /** `notice` is what a command was asked to print; `info` is a remark such as "x is defined". */
  level: 'info' | 'notice' | 'warning' | 'error';
  /** Coq's words, without a leading `Error:` or `Warning:`. */
  text: string;
  /** Within the sentence, in UTF-16 offsets. */
  span?: Span;
}

/** It has no structure if coqc printed it, or tsqdoc has changed its words. */
export interface PrintedMessage extends Message {
  pretty?: Pretty;
}

export interface Answer {
  messages: PrintedMessage[];
  /** Set if the sentence was rejected. It is not repeated among the messages. */
  error?: PrintedMessage;
  /** The error is tsqdoc's, not Coq's: the checker died, timed out or cannot do this. A session may not go on. */
  fatal?: boolean;
  seconds: number;
}

/** A state that a session can go back to. */
export type State = number;

/** A running Coq. One call at a time. */
export interface Session {
  /** Runs one sentence, which may hold comments. A rejected sentence leaves the state as it was. */
  run(sentence: string): Promise<Answer>;
  /** Undefined outside a proof. */
  goals(): Promise<ProofState | undefined>;
  /** What each sentence prints in the present state, which stays as it is. One that is rejected prints nothing. */
  query(sentences: readonly string[]): Promise<string[]>;
  readonly state: State;
  /** Undoes everything since `state`, which must be the present one or lie before it. */
  backTo(state: State): Promise<void>;
  close(): Promise<void>;
}

export interface Goals {
  focused: Goal[];
  /** Those that wait behind a bullet or brace. */
  background: Goal[];
  shelved: Goal[];
  abandoned: Goal[];
}

export interface Goal {
  /** Only if the author named it. */
  name?: string;
  /** As Coq prints them, oldest first: `n, m : nat`, `x := 2 : nat`. */
  hypotheses: string[];
  conclusion: string;
}

/** The same, with the structure of each term. */
export type ProofState = Record<keyof Goals, PrintedGoal[]>;

export interface PrintedGoal {
  name?: string;
  hypotheses: Pretty[];
  conclusion: Pretty;
}
