(** * Priority queues

    A priority queue takes numbers in any order and gives them back smallest
    first. So whoever has one can sort, without knowing how it is made. *)

From Sorting Require Import Order Bag Sort.

(** ** What a queue promises *)

Module Type QUEUE.
  (** The type of queues. Clients cannot look inside. *)
  Parameter t : Type.
  Parameter empty : t.
  Parameter push : nat -> t -> t.

  (** Takes everything out, smallest first. *)
  Parameter drain : t -> list nat.

  Definition of_list (l : list nat) : t := fold_right push empty l.

  Axiom drain_empty : drain empty = [].
  Axiom drain_push : forall x q, x :: drain q ≈ drain (push x q).
  Axiom drain_sorted : forall q, sorted (drain q).
End QUEUE.

(** ** A lazy queue

    This one throws its elements on a heap, and sorts only when it is drained.
    It is sealed with [QUEUE], so the interface view shows none of that.

    [Provide], [Use] and [Prove] take the types and statements from [QUEUE],
    which saves writing them twice. *)

Module LazyQueue : QUEUE.
  Provide Definition t := list nat.
  Provide Definition empty := [].
  Provide Definition push x q := x :: q.
  Provide Definition drain q := sort q.

  Use of_list.

  Prove drain_empty.
  Proof. reflexivity. Qed.

  Prove drain_push.
  Proof. intros x q. apply (insert_same x (sort q)). Qed.

  Prove drain_sorted.
  Proof. intros q. apply (sort_sorted q). Qed.
End LazyQueue.

(** ** Sorting with any queue *)

(** The functor sees only the promises, so its theorems hold of every queue. *)
Module QueueSort (Q : QUEUE).
  Definition queue_sort (l : list nat) := Q.drain (Q.of_list l).

  Theorem queue_sort_sorted l : sorted (queue_sort l).
  Proof. apply Q.drain_sorted. Qed.

  Theorem queue_sort_same l : l ≈ queue_sort l.
  Proof.
    unfold queue_sort. induction l as [| x l IH]; simpl.
    - rewrite Q.drain_empty. apply bag_refl.
    - apply bag_trans with (x :: Q.drain (Q.of_list l)).
      + apply bag_skip. exact IH.
      + apply Q.drain_push.
  Qed.
End QueueSort.
