(** * Bags

    A function that returns [nil] for every input returns sorted lists. To rule
    it out, we must say that sorting keeps the elements, each as often as it
    was there. *)

From Sorting Require Import Order.

Section Bags.
  Context {A : Type}.

  (** Two lists are the [same_bag] if swapping neighbours turns one into the
      other. *)
  Inductive same_bag : list A -> list A -> Prop :=
  | bag_refl l : same_bag l l
  | bag_skip x l m : same_bag l m -> same_bag (x :: l) (x :: m)
  | bag_swap x y l : same_bag (x :: y :: l) (y :: x :: l)
  | bag_trans l m n : same_bag l m -> same_bag m n -> same_bag l n.

  (** Each rule can be read backwards. *)
  Lemma bag_sym l m : same_bag l m -> same_bag m l.
  Proof.
    induction 1 as [l | x l m _ IH | x y l | l m n _ IHlm _ IHmn].
    - apply bag_refl.
    - apply bag_skip. exact IH.
    - apply bag_swap.
    - apply bag_trans with m; assumption.
  Qed.

  (** Nothing is lost, and nothing is made up. *)
  Theorem bag_length l m : same_bag l m -> length l = length m.
  Proof. induction 1; simpl; congruence. Qed.
End Bags.

Infix "≈" := same_bag (at level 70).

Example three_cards : [1; 2; 3] ≈ [1; 3; 2].
Proof. apply bag_skip, bag_swap. Qed.
