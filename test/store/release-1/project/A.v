(** * One *)
Definition one := 1.
