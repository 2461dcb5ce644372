// The commands that the outline tells apart. Any other, from a plugin or a newer Coq, is an ordinary sentence.

const set = (phrases: string): ReadonlySet<string> => new Set(phrases.split(/,\s*/));

/** Words that run a command in some way, as in `Time Qed`. */
export const controls = set('Time, Instructions, Profile, Timeout, AllocLimit, Redirect, Fail, Succeed');

/** The older spelling of attributes, as in `Local Definition`; and tsqdoc's `Provide`, which stands where they do. */
export const modifiers = set(
  'Local, Global, Program, Polymorphic, Monomorphic, Cumulative, NonCumulative, Private, Provide',
);

export const theorems = set('Theorem, Lemma, Fact, Remark, Corollary, Proposition, Property');

export const definitions = set(`Definition, Example, Let, Let Fixpoint, Let CoFixpoint, Fixpoint, CoFixpoint, Instance,
  SubClass, Function, Equations`);

export const inductives = set('Inductive, CoInductive, Variant, Record, Structure, Class');

export const axioms = set(
  'Axiom, Axioms, Parameter, Parameters, Conjecture, Conjectures, Declare Instance, Symbol, Symbols',
);

export const variables = set('Variable, Variables, Hypothesis, Hypotheses, Context');

export const tacticDefinitions = set('Ltac, Ltac2');

export const notations = set('Notation, Abbreviation, Infix, Reserved Notation, Reserved Infix, Tactic Notation');

export const scopeCommands = set('Section, Module, Module Type, Declare Module, End');

/** They open a proof, of which they are themselves the first sentence. */
export const obligations = set('Next Obligation, Final Obligation, Obligation');

export const proofEnds = set('Qed, Defined, Admitted, Abort, Save');

/** They print an answer and change nothing. */
export const queries =
  set(`Check, Compute, Eval, Print, About, Locate, Search, SearchPattern, SearchRewrite, Show, Test,
  Inspect, Obligations, Preterm, Guarded`);

/** They may stand inside a proof, and never open one. */
export const settings =
  set(`Set, Unset, Open Scope, Close Scope, Hint, Opaque, Transparent, Strategy, Arguments, Import,
  Export, Require, From, Existing Instance, Existing Instances, Unshelve, Focus, Unfocus, Undo, Restart, Guarded,
  Obligation Tactic, Typeclasses, Implicit`);

const others = set(`Canonical Structure, Identity Coercion, Existing Class, Declare Scope, Declare ML Module,
  Delimit Scope, Bind Scope, Combined Scheme, Functional Scheme, Add Morphism, Add Parametric Morphism,
  Solve Obligations, Solve All Obligations, Admit Obligations, Include Type, Create HintDb, Remove Hints`);

/** The keywords of more than one word. */
export const phrases: ReadonlySet<string> = new Set(
  [definitions, axioms, notations, scopeCommands, obligations, settings, others]
    .flatMap((group) => [...group])
    .filter((keyword) => keyword.includes(' ')),
);

const firstWord = (keyword: string): string => keyword.split(' ')[0]!;

/** The first words of commands that define no name but those that they show. */
const plainWords = set(`Admit, Bind, Canonical, Coercion, Comments, Constraint, Create, Declare, Delimit, Existing,
  Extract, Extraction, Generalizable, Goal, Ltac, Ltac2, Number, Prenex, Proof, Recursive, Register, Remove, Reserved,
  Separate, Solve, String, Undelimit, Universe, Universes`);
const plainGroups = [definitions, notations, obligations, proofEnds, queries, scopeCommands, settings, variables];

/** Whether a command with this keyword is known to make up no name of its own, as an anonymous `Instance` does. */
export function inventsNoName(keyword: string): boolean {
  if (keyword === 'Instance') return false;
  return plainWords.has(firstWord(keyword)) || plainGroups.some((group) => group.has(keyword));
}

const otherWords = set(`Attributes, Back, Cd, Collection, Derive, Disable, Enable, Format, Load, Numeral, Optimize,
  Primitive, Prove, Reset, Scheme, Use, UseAll`);

/** The first words of the commands that come with Coq, and of tsqdoc's own. */
const builtIn = new Set(
  [...plainGroups, theorems, inductives, axioms, others, plainWords, otherWords].flatMap((group) =>
    [...group].map(firstWord),
  ),
);
// The outline knows this command, but it is a plugin's.
builtIn.delete('Equations');

/** Whether a sentence outside a proof, with this keyword, is a plugin's: then the outline cannot tell what it declares. */
export const isPluginCommand = (keyword: string): boolean => keyword !== '' && !builtIn.has(firstWord(keyword));
