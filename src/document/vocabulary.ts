import type { Style } from './tree.js';

const commands = `Abbreviation Abort About Add Admit Admitted Arguments Axiom Axioms Bind Canonical Check Class Close CoFixpoint
  CoInductive Coercion Combined Compute Conjecture Constraint Constructors Context Corollary Create Cumulative Declare
  Defined Definition Delimit End Eval Example Existing Export Extern Extract Extraction Fact Fail Fixpoint From Function
  Generalizable Global Goal Hint HintDb Hypotheses Hypothesis Identity Immediate Implicit Import Include Inductive Infix
  Instance Lemma Let Load Local Locate Ltac Ltac2 Module Monomorphic Notation Obligation Obligations Opaque Open Parameter
  Parameters Polymorphic Primitive Print Program Proof Property Proposition Qed Record Remark Require Reserved Resolve
  Rewrite Scheme Scope Search Section Show Structure Tactic Theorem Time Transparent Typeclasses Unfold Universe Universes
  Unset Variable Variables Variant`;

const keywords = `Prop SProp Set Type as at cofix else end exists exists2 fix for forall fun if in lazymatch let match
  multimatch return struct then using where with λ ∀ ∃`;

const tactics = `abstract absurd admit apply assert assumption auto autorewrite autounfold by case cbn cbv change clear
  clearbody compute congruence constructor contradict contradiction cut decide dependent destruct discriminate do done
  eapply eassumption easy eauto econstructor edestruct eexact eexists elim enough erewrite exact exfalso f_equal fail
  field first firstorder fold generalize have hnf idtac induction injection intro intros intuition inversion
  inversion_clear lazy left lia lra move nia now nra pattern pose progress red refine reflexivity remember rename repeat
  replace revert rewrite right ring set setoid_rewrite simpl solve specialize split subst symmetry tauto transitivity
  trivial try typeclasses unfold unshelve vm_compute`;

const styled = (words: string, style: Style) => words.split(/\s+/).map((word) => [word, style] as const);

/** The colour of a word of which glob data says nothing. */
export const wordStyles: ReadonlyMap<string, Style> = new Map([
  ...styled(commands, 'command'),
  ...styled(keywords, 'keyword'),
  ...styled(tactics, 'tactic-keyword'),
]);
