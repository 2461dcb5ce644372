import type { Syntax } from '../patterns/syntax.js';
import type { PackedTypes } from '../patterns/packed.js';
import type { Pretty } from '../pretty/types.js';

/** What Coq says that a compiled library holds. It is plain JSON, and its names have their modules but no library. */
export interface Listing {
  /** Those of constants, inductive types and constructors. */
  names: Listed[];
  /** The type of each, without notations. */
  types: PackedTypes;
  /** The notations that are in force for the library, by which a pattern is read. Absent if it has only those of what it requires. */
  syntax?: Syntax | undefined;
  /** Some may lie behind a seal, and so be absent from `names`. */
  assumed: Assumed[];
  /** False if it may lack axioms, or inductive types that the file does not write. */
  isWhole: boolean;
}

export type Relation = 'instance' | 'coercion' | 'canonical';

export interface Listed {
  name: string;
  /** With its sections closed, on one line. */
  type: string;
  /** Absent for any other constant, and for a lemma that the file writes. */
  kind?: 'lemma' | 'inductive' | 'constructor';
  relations?: Relation[];
  /** For a canonical structure: what it is found by, as Coq prints it. */
  keys?: string[];
  /** For a name that the file does not write in plain sight: its type again, with what the names in that mean. */
  printed?: Pretty;
  /** For a name that an `Include` has made: the index of that sentence. */
  madeBy?: number;
}

export interface Assumed {
  name: string;
  kind: 'axiom' | 'admitted' | 'unchecked';
  /** For `unchecked`: Coq's words after the name, such as "is assumed to be guarded". */
  remark?: string;
  /** It is only another name for an axiom. */
  isAlias?: true;
}

/** One item of an answer to `Print Assumptions`. `name` is as Coq prints it. It has a type or a remark. */
export interface PrintedAssumption {
  name: string;
  type?: string;
  remark?: string;
}

/** The answer must have been printed with no limit on its width. */
export function readAssumptions(answer: string): PrintedAssumption[] {
  return answer.split(/\n(?=\S)/).flatMap((item): PrintedAssumption | [] => {
    const text = oneLine(item);
    // After an axiom of an empty type, Coq says where it is used.
    if (/^(?:Closed under|Fetching opaque|used in |[A-Z][\w ]*:$|$)/.test(text)) return [];
    const [, name = '', rest = ''] = /^(\S+) ?(.*)$/.exec(text)!;
    if (!rest.startsWith(':') && rest) return { name, remark: rest.replace(/\.$/, '') };
    return { name, type: rest.replace(/^: ?| used in \S+ to prove .*/g, '') };
  });
}

export const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();
