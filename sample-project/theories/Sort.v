(** * Insertion sort

    This is how most people sort a hand of cards: take them one at a time, and
    slide each into its place among those already held. *)

From Sorting Require Import Order Bag.

Section Sort.
  Context {A : Type} `{Ordered A}.

  (** ** The program *)

  (** [insert x l] puts [x] before the first element that it does not exceed. *)
  Fixpoint insert (x : A) (l : list A) : list A :=
    match l with
    | [] => [x]
    | y :: rest => if x ≼? y then x :: l else y :: insert x rest
    end.

  (** Sorts a list, in time $O(n^2)$. *)
  Definition sort (l : list A) := fold_right insert [] l.

  (** ** The result is in order *)

  (** A list is [sorted] if each element is at most the next:
      - the empty list is, and so is a list of one;
      - a longer one is if its first two are in order and its tail is sorted. *)
  Inductive sorted : list A -> Prop :=
  | sorted_nil : sorted []
  | sorted_one x : sorted [x]
  | sorted_cons x y l : x ≼ y -> sorted (y :: l) -> sorted (x :: y :: l).

  (** The one delicate step: what is put in front may come from either side. *)
  #[private] Lemma insert_behind x y l :
    y ≼ x -> sorted (y :: l) -> sorted (insert x l) -> sorted (y :: insert x l).
  Proof.
    intros Hyx Hl Hrest. destruct l as [| z l]; simpl in *.
    - apply sorted_cons; assumption.
    - destruct (x ≼? z).
      + apply sorted_cons; assumption.
      + inversion Hl. apply sorted_cons; assumption.
  Qed.

  (** Insertion keeps a list sorted. The second case is where totality is
      needed: if [x] does not go before [y], then [y] may stay before [x]. *)
  Lemma insert_sorted x l : sorted l -> sorted (insert x l).
  Proof.
    induction l as [| y l IH]; intros Hl; simpl.
    - apply sorted_one.
    - destruct (x ≼? y) eqn:Test.
      + apply sorted_cons; assumption.
      + apply leb_total in Test. (* .unfold *)
        apply insert_behind; try assumption.
        apply IH. inversion Hl; [apply sorted_nil | assumption].
  Qed.

  (** The first half of correctness. *)
  Theorem sort_sorted l : sorted (sort l).
  Proof.
    induction l as [| x l IH]; simpl.
    - apply sorted_nil.
    - apply insert_sorted. exact IH.
  Qed.

  (** ** The elements are the same *)

  Lemma insert_same x l : x :: l ≈ insert x l.
  Proof.
    induction l as [| y l IH]; simpl.
    - apply bag_refl.
    - destruct (x ≼? y).
      + apply bag_refl.
      + apply bag_trans with (y :: x :: l).
        * apply bag_swap.
        * apply bag_skip. exact IH.
  Qed.

  (** The second half. *)
  Theorem sort_same l : l ≈ sort l.
  Proof.
    induction l as [| x l IH]; simpl.
    - apply bag_refl.
    - apply bag_trans with (x :: sort l).
      + apply bag_skip. exact IH.
      + apply insert_same.
  Qed.
End Sort.

(** With the section closed, [sort] works on any ordered type:

    ```coq
    Compute sort [3; 1; 2].
    Compute sort [true; false; true].
    ```
*)
