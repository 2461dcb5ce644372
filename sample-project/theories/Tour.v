(*|
# A tour

This chapter puts the others to use. Its comments are written in **Markdown**,
and the other chapters' in coqdoc's markup: a project may mix the two.
|*)

From Sorting Require Import Order Bag Sort Queue Counter.

(*|
## Running things

Insertion sort is an ordinary function, so Coq can run it.
|*)

Compute sort [5; 3; 8; 1].

(*|
Applying the functor `QueueSort` gives a second sorting function, and its
theorems with it.
|*)

Module Lazy := QueueSort LazyQueue.

Check Lazy.queue_sort_sorted.

(*|
The queue is sealed, so nobody can pass a plain list off as one.
|*)

Fail Check LazyQueue.drain [2; 1].

(*|
## Reasoning from promises

All that we know of a `counter` is what its interface says. That is enough to
show that a `tally` counts.
|*)

Lemma value_tally {A} (l : list A) : value (tally l) = length l.
Proof.
  induction l as [| x l IH]; simpl.
  - apply value_zero.
  - rewrite value_tick, IH. reflexivity.
Qed.

(*| Sorting changes no tally. |*)
Theorem tally_sort {A} `{Ordered A} (l : list A) :
  value (tally (sort l)) = value (tally l).
Proof.
  rewrite !value_tally.
  apply bag_length, bag_sym, sort_same.
Qed.
