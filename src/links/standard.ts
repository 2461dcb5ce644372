import { standardRoots } from '../project/names.js';

/* What is known, without asking Coq, of the names that its own libraries bring into scope. It only ever takes a link away. */

const set = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

/** In scope in every file. */
export const preludeNames = set(`True False I not and or iff conj proj1 proj2 ex all eq eq_refl eq_sym eq_trans f_equal
  unit tt bool true false andb orb negb xorb implb is_true nat O S pred plus minus mult le lt ge gt max min option Some None
  sum inl inr prod pair fst snd list nil cons length app comparison Eq Lt Gt id sig sigT exist existT sumbool left right
  Acc well_founded`);

/** The names from the libraries of lists, numbers and Booleans that projects most often define again. */
export const commonNames =
  set(`map rev filter fold_left fold_right flat_map concat nth nth_error last hd tl firstn skipn
  seq repeat combine split find remove partition In incl Forall Forall2 Exists NoDup forallb existsb app_nil_r app_nil_l
  app_assoc app_length rev_involutive rev_length map_app map_length map_map in_app_iff add sub mul div modulo pow succ
  double even odd sqrt gcd compare eqb leb ltb eq_dec add_comm add_assoc add_0_r mul_comm mul_assoc le_refl le_trans
  lt_trans lt_irrefl eqb_refl eqb_eq andb_comm orb_comm negb_involutive reflect relation compose flip const append`);

/** In prose, such a word is as likely the tactic as the term of the same name. */
export const tacticsAndTerms =
  set(`absurd compare decide f_equal field fold left reflexivity right ring set split symmetry
  transitivity`);

/** The modules whose members are usually written with the qualifier. */
export const standardModules = set('Nat N Z Pos List Bool String Ascii Vector Fin');

/** By a folder of the standard library: its tactics, and the other folders whose libraries may export them. */
const tacticsByFolder: Record<string, [tactics: string, exportedBy?: string]> = {
  Init: ['case_eq contradict destruct_all dintuition dtauto easy exfalso intuition inversion_sigma now_show tauto'],
  Bool: ['destr_bool', 'FSets MSets Numbers QArith'],
  Lists: ['invlist simpl_list ssimpl_list', 'Arith FSets MSets Structures'],
  Logic: ['classical_left classical_right extensionality solve_decidable', 'Program Sets'],
  Classes: [
    `class_apply clsubst equivify f_equiv reduce reduce_goal setoid_subst setoidify simpl_relation solve_proper
     solve_relation unconvertible`,
    'Setoids FSets MSets Numbers QArith Structures',
  ],
  Program: [
    `autoinjection autoinjections bang clear_dup clear_dups clear_eqs clear_except depelim depind destruct_call
     destruct_calls destruct_conjs destruct_exists destruct_last destruct_one_ex destruct_one_pair destruct_pairs
     discriminates do_nat elim_eq_rect fold_sub inject introduce on_call on_last_hyp pi program_simpl program_simplify
     rapply refine_hyp replace_hyp reverse revert_last revert_until show_goal show_hyp show_hyps simpl_eq simpl_eqs
     simpl_existT simpl_existTs simpl_JMeq simplify_dep_elim simplify_eqs subst_no_fail`,
  ],
  micromega: ['fourier lia lra nia nra psatz psatzl zify', 'omega ZArith'],
  setoid_ring: [
    'cring field field_simplify field_simplify_eq ring ring_simplify',
    'Arith NArith ZArith QArith Numbers Reals micromega nsatz',
  ],
  nsatz: ['nsatz'],
  btauto: ['btauto'],
  rtauto: ['rtauto'],
  ssr: ['bool_congr done over'],
  ZArith: ['elim_compare zero_or_not', 'QArith Reals'],
  QArith: ['q_order qc'],
  Reals: ['discrR prove_sup r_order Rcompute reg split_Rabs split_Rmult'],
  // These are in modules, such as `Nat`, `Z` and the results of functors.
  Structures: [
    `abstraction auto_tac bimp elim_comp false_order fsetdec induct inv nzinduct nzsimpl order order' set_iff solve_max
     solve_min zero_pos_neg`,
    'modules',
  ],
  Ltac2: [
    `add append assoc concat equal exist filter find first fold_left fold_right for_all get goal hd hyp hyps init iter iter2
     last length make map map2 mapi mem nth of_int of_string print rev set sub throw tl zero`,
  ],
};

const foldersByTactic = new Map<string, string[]>();
for (const [folder, [tactics, exportedBy = '']] of Object.entries(tacticsByFolder)) {
  for (const tactic of set(tactics)) foldersByTactic.set(tactic, [folder, ...set(exportedBy)]);
}

export const isStandardTactic = (name: string): boolean => foldersByTactic.has(name);

/** A library from outside the project, or a module in it. Without glob data, `path` is as it is written and `library` is empty. */
export interface OutsideModule {
  library: string;
  path: string;
}

const withoutTactics = /^Ltac2\.(?:Ltac2|Init|Printf)$/;

/** Undefined if the module does not come with Coq, so that anything may be in it. */
export function hasTactic({ library, path }: OutsideModule, name: string): boolean | undefined {
  const [root = '', folder = ''] = library.split('.');
  const folders = foldersByTactic.get(name) ?? [];
  if (!library) return folders.length > 0 && folders[0] !== 'Ltac2' && !path.endsWith('Notations');
  if (root === 'Ltac2') return !withoutTactics.test(library) && folders[0] === root;
  if (!standardRoots.includes(root)) return undefined;
  if (path) return folders.includes('modules') && !path.endsWith('Notations');
  if (folder === 'Init' && !/\.(?:Prelude|Tactics|Tauto)$/.test(library)) return false;
  return folders.includes(folder) && (folders[0] !== 'Structures' || library.endsWith('Tac'));
}

/** Whether a module of Coq's is one of those that are imported for their notations, tactics or settings alone. */
export function hasNoTerms({ library, path }: OutsideModule): boolean {
  if (library.startsWith('Ltac2.')) return true;
  const isPlain = /(?:Notations|\b(?:Lia|Utf8|Utf8_core|Extraction|ExtrOcamlBasic))$/.test(path || library);
  return isPlain && (!library || standardRoots.includes(library.split('.')[0]!));
}
