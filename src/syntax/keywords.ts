/** The commands that the outline tells apart. Any other, from a plugin or a newer Coq, is an ordinary sentence. */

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
  Inspect`);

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

/** The first words of the commands that come with Coq, and of tsqdoc's own. */
const builtIn = new Set(
  [
    ...[theorems, definitions, inductives, axioms, variables, tacticDefinitions, notations, scopeCommands].flatMap(
      (group) => [...group],
    ),
    ...[obligations, proofEnds, queries, settings, others].flatMap((group) => [...group]),
    ...`Attributes Back Cd Coercion Collection Comments Constraint Derive Enable Disable Extract Extraction Format
      Generalizable Goal Infix Load Number Numeral Optimize Prenex Primitive Proof Prove Recursive Register Remove Reset
      Scheme Separate String Undelimit Universe Universes Use UseAll`.split(/\s+/),
  ].map((keyword) => keyword.split(' ')[0]),
);
// The outline knows this command, but it is a plugin's.
builtIn.delete('Equations');

/** Whether a sentence outside a proof, with this keyword, is a plugin's: then the outline cannot tell what it declares. */
export const isPluginCommand = (keyword: string): boolean => keyword !== '' && !builtIn.has(keyword.split(' ')[0]);
