(** * Counters

    The implementation behind <<Counter.vi>>. It counts in binary, with the
    lowest bit first, which is nobody's business but its own. *)

Fixpoint increment (bits : list bool) : list bool :=
  match bits with
  | nil => true :: nil
  | false :: rest => true :: rest
  | true :: rest => false :: increment rest
  end%list.

Fixpoint decode (bits : list bool) : nat :=
  match bits with
  | nil => 0
  | bit :: rest => (if bit then 1 else 0) + (decode rest + decode rest)
  end%list.

Provide Definition counter := list bool.
Provide Definition zero := nil.
Provide Definition tick := increment.
Provide Definition value := decode.

Use tally.

Prove value_zero.
Proof. reflexivity. Qed.

(** The carry is the interesting case: twice one more is two more. *)
Prove value_tick.
Proof.
  unfold value, tick.
  induction c as [| [] rest IH]; simpl.
  - reflexivity.
  - rewrite IH. simpl. rewrite <- plus_n_Sm. reflexivity.
  - reflexivity.
Qed.
