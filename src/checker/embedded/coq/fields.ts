import type { Handle, Ocaml, Value } from '../runtime/ocaml.js';

/**
 * Where the functions that tsqdoc calls are in Coq 8.17.1 and OCaml 4.12. A compiled module is a record of the values,
 * exceptions and modules of its .mli, in their order and without names; a longer path leads into a submodule.
 */
const fields = {
  'CErrors.iprint': [8],
  'Common_compile.ensure_no_pending_proofs': [5],
  'Context.Compacted.Declaration.to_named_context': [11, 0, 2],
  'Coqargs.default': [1],
  'Coqargs.parse_args': [2],
  'Coqinit.init_runtime': [2],
  'Dumpglob.push_output': [3],
  'Environ.named_context': [9],
  'Environ.push_named_context': [36],
  'Environ.reset_context': [46],
  'Evar.Set.elements': [6, 22],
  'Evd.evar_concl': [2],
  'Evd.evar_filtered_env': [14],
  'Evd.evar_ident': [69],
  'Evd.find': [27],
  'Evd.given_up': [93],
  'Evd.shelf': [94],
  'Exninfo.capture': [8],
  'Feedback.add_feeder': [1],
  'Flags.quiet': [10],
  'Global.env': [1],
  'Gramlib__Stream.of_string': [4],
  'Lib.library_dp': [29],
  'Libnames.dirpath_of_string': [0],
  'Library.library_is_loaded': [4],
  'Library.save_library_to': [1],
  'Loadpath.add_vo_path': [11],
  'Loadpath.get_load_paths': [3],
  'Loc.get_loc': [11],
  'Loc.initial': [1],
  'Pcoq.Parsable.make': [0, 0],
  'Printer.pr_compacted_decl': [49],
  'Printer.pr_letype_env': [10],
  'Proof.data': [0],
  'Pvernac.main_entry': [2],
  'Stdlib.flush_all': [63],
  'Stdlib__fun.flip': [1],
  'Stdlib__list.rev': [8],
  'Stdlib__queue.add': [2],
  'Stdlib__queue.clear': [10],
  'Stdlib__queue.create': [1],
  'Stdlib__queue.take_opt': [5],
  'Stm.add': [5],
  'Stm.backup': [41],
  'Stm.finish': [11],
  'Stm.get_proof': [7],
  'Stm.init_core': [2],
  'Stm.join': [14],
  'Stm.new_doc': [3],
  'Stm.observe': [10],
  'Stm.parse_sentence': [4],
  'Stm.restore': [42],
  'Termops.compact_named_context': [85],
  'Topfmt.get_depth_boxes': [10],
  'Topfmt.get_margin': [12],
  'Vernacprop.is_navigation_vernac': [1],
  'Vernacprop.is_reset': [2],
  // Private counters, reached through the closures of `compute_internalization_data`, `new_univ_global` and `make`.
  'Constrintern.binder counter': [1, 2, 2],
  'UnivGen.universe counter': [1, 2, 2],
  'Names.MBId.counter': [8, 3, 2, 2],
} as const;

export type Name = keyof typeof fields;

/** Coq's OCaml interface, by name. An optional argument is passed as an option, and labels are left out. */
export interface Coq {
  ocaml: Ocaml;
  get(name: Name): Handle;
  call(name: Name, ...args: Value[]): Handle;
}

export function bindCoq(ocaml: Ocaml): Coq {
  const get = (name: Name) => ocaml.global(name.slice(0, name.indexOf('.')), ...fields[name]);
  return { ocaml, get, call: (name, ...args) => ocaml.call(get(name), ...args) };
}
