// Sets a document up as coqc does before it reads the first sentence.
import { type Handle, list, unit } from '../runtime/ocaml.js';
import type { Coq } from './fields.js';

export interface StartOptions {
  /** As for coqc, with the paths that Coq sees. */
  args: string[];
  /** More of them, `-Q` and `-R` alone, on which the prelude does not depend. */
  laterArgs: string[];
  /** Behave as coqc, not as coqtop: make glob data, and no remarks such as "x is defined". */
  compiling: boolean;
}

/** Values that last as long as the machine, and are the same in every snapshot taken from it. */
export interface Handles {
  /** The state machine's document. */
  doc: Handle;
  /** A queue of what Coq reports. */
  feedback: Handle;
  /** A reference to the list of the state machine's records at the checkpoints, newest first. */
  backups: Handle;
  /** The library's name, a list of identifiers. It is a placeholder until `giveName`. */
  name: Handle;
}

const placeholder = 'Library_not_yet_named';
const interactiveTag = 2; // `Stm.Interactive`.
const globToFile = 2; // `Dumpglob.MultFiles`. Until a file is opened, the data go to standard output.

const loadPathsField = [1, 4]; // `pre.vo_includes` of `Coqargs.t`.

function parseArguments({ ocaml, get, call }: Coq, args: string[]): Handle {
  return ocaml.field(call('Coqargs.parse_args', ['coqc', '', ''], get('Coqargs.default'), list(args)), 0);
}

/** Reads the arguments and loads the prelude. Throws `Raised` if Coq refuses. */
export function startDocument(coq: Coq, args: string[]) {
  const { ocaml, get, call } = coq;
  const feedback = call('Stdlib__queue.create', unit);
  call('Feedback.add_feeder', call('Stdlib__fun.flip', get('Stdlib__queue.add'), feedback));
  const parsed = parseArguments(coq, args);
  ocaml.set(get('Flags.quiet'), 0, true);
  // `Stm.init_process` is left out: it would have `par:` start other processes.
  const injections = call('Coqinit.init_runtime', parsed);
  call('Stm.init_core', unit);
  const name = ocaml.make(list([placeholder]));
  // Only an interactive document keeps the states to go back to.
  const started = call('Stm.new_doc', [{ tag: interactiveTag, fields: [[name]] }, injections]);
  const handles: Handles = { doc: ocaml.field(started, 0), feedback, backups: ocaml.make([list([])]), name };
  return { handles, initialId: ocaml.int(started, 1) };
}

/**
 * Adds load paths to a document that has run no sentence, as if it had started with them. Its initial state points to
 * the list of those that it did start with, so the head of that list is overwritten.
 */
export function addLoadPaths(coq: Coq, args: string[]): void {
  const { ocaml, call } = coq;
  ocaml.scope(() => {
    const initial = call('Loadpath.get_load_paths', unit);
    ocaml.map(ocaml.field(parseArguments(coq, args), ...loadPathsField), (path) => call('Loadpath.add_vo_path', path));
    const present = call('Loadpath.get_load_paths', unit);
    // The present list ends in the initial one, so both become a copy.
    const copy = call('Stdlib__list.rev', call('Stdlib__list.rev', present));
    for (const head of [initial, present]) for (const index of [0, 1]) ocaml.set(head, index, ocaml.field(copy, index));
  });
}

/** To be called once, before the first sentence. Until then, one snapshot serves sessions and compilations alike. */
export function chooseMode({ ocaml, get, call }: Coq, compiling: boolean): void {
  ocaml.set(get('Flags.quiet'), 0, compiling);
  if (compiling) ocaml.scope(() => call('Dumpglob.push_output', globToFile));
}

/**
 * Overwrites the placeholder. That is safe as long as only `Require` has run: Coq then has no name, hash or table key
 * that is derived from the library's name, only pointers to this one list. So one snapshot serves any library.
 */
export function giveName({ ocaml, call }: Coq, { name }: Handles, library: string): void {
  ocaml.scope(() => {
    const real = call('Libnames.dirpath_of_string', library);
    for (const index of [0, 1]) ocaml.set(name, index, ocaml.field(real, index));
  });
}
