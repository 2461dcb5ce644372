(** * Orders

    To sort we need to compare, and very little else. This chapter says how
    little: a test, and the promise that of any two things one comes first. *)

From Coq Require Export List.
Export ListNotations.

(** A type is [Ordered] if it has a test [leb] that is _total_. Insertion sort
    does not even ask for transitivity. *)
Class Ordered (A : Type) := {
  leb : A -> A -> bool;
  leb_total : forall x y, leb x y = false -> leb y x = true
}.

(** We write [x ≼? y] for the test, and [x ≼ y] for the fact that it holds. *)
Infix "≼?" := leb (at level 70).
Notation "x ≼ y" := (leb x y = true) (at level 70).

(** Totality alone makes the order reflexive: if $x \preceq x$ failed, it would
    hold the other way round, which is the same way round. *)
Lemma leb_refl {A} `{Ordered A} (x : A) : x ≼ x.
Proof.
  destruct (x ≼? x) eqn:Test.
  - reflexivity.
  - rewrite <- Test. apply leb_total. exact Test.
Qed.

(** ** Two instances *)

(** Numbers, in their usual order. *)
#[export, refine] Instance nat_ordered : Ordered nat := { leb := Nat.leb }.
Proof.
  induction x as [| x IH]; intros [| y] Test; simpl in *.
  - reflexivity.
  - discriminate.
  - reflexivity.
  - apply IH. exact Test.
Defined.

(** Truth values, with [false] first. *)
#[export, refine] Instance bool_ordered : Ordered bool := { leb := implb }.
Proof. intros [] []; auto. Defined.

(* begin snippet comparisons *)
Compute 2 ≼? 3.
Compute true ≼? false.
(* end snippet comparisons *)
