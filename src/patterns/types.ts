import type { Levels } from './levels.js';
import type { PackedTypes } from './packed.js';

export interface Notation {
  /** As Coq prints it: `x + y`. */
  shape: string;
  /** What it stands for, under `Set Printing All`. */
  body: string;
  levels: Levels;
  /** Empty if it has no scope. */
  scope: string;
  /** Whether this is what the shape means where no scope is asked for. */
  inForce: boolean;
}

export interface Abbreviation {
  name: string;
  parameters: string[];
  body: string;
}

export interface Syntax {
  notations: Notation[];
  abbreviations: Abbreviation[];
  coercions: string[];
  /** Names in notations, such as `Logic.eq`, that some library prints without their modules. */
  shortened: string[];
  /** The `key` of `%key`, and its scope. */
  delimiters: { key: string; scope: string }[];
  /** The scope in force that gives numerals their meaning. */
  numerals: string;
}

/** A pattern whose notations are expanded. */
export type Pattern =
  | { kind: 'hole' }
  /** `?x`, or a variable that the pattern binds. It is the same term wherever it stands. */
  | { kind: 'same'; name: string; onlyVariable: boolean }
  /** A global and its arguments. Unless it is `explicit`, the implicit ones are left out. */
  | { kind: 'global'; name: string; explicit: boolean; args: Pattern[] }
  | { kind: 'apply'; head: Pattern; arg: Pattern }
  | { kind: 'forall' | 'fun'; type: Pattern; body: Pattern }
  | { kind: 'other'; label: string; subterms: Pattern[] }
  | { kind: 'either'; choices: Pattern[] };

/** The types that one library declares. `names` are relative to it. */
export interface SearchedLibrary {
  library: string;
  names: readonly string[];
  types: PackedTypes;
}
