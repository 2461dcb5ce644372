import { allGoals, mapGoals } from '../checker/printed.js';
import type { PrintedGoal, PrintedMessage, ProofState, Session } from '../checker/types.js';
import type { Pretty, Referent } from '../pretty/types.js';
import { proofEnds, theorems } from '../syntax/keywords.js';
import { lastPart, prefixesOf, qualifierOf } from '../syntax/names.js';
import { hypothesisNames } from './bound.js';
import { readLocated, readNotations, type Located } from './locate.js';
import { vocabularyOf, withReferents, type Meanings, type Vocabulary } from './referents.js';
import { readSentence, type Role } from './roles.js';

/** They are in too many notations to be worth asking about, and no notation that binds has only these. */
const punctuation = /^[(),]$/;
const theoremName = /^\w+\s+([\w']+)[\s:]/;

/** Most terms of a state are the very objects of the state before, so this is kept for each. */
interface Seen extends Vocabulary {
  /** By the names of it that hypotheses hide. */
  named: Map<string, Pretty>;
}

/**
 * Asks a session what the names and symbols in its goals and answers mean. Coq prints the shortest name that is not
 * ambiguous, so one that is no variable means what `Locate` says in the same state.
 */
export class Namer {
  readonly #meanings: Meanings = { names: new Map(), notations: new Map() };
  #seen = new WeakMap<Pretty, Seen>();
  #libraries: Set<string> | undefined;
  /** Its name, if only steps and queries have followed its statement. */
  #theorem: string | undefined;

  /** `library` is the session's own. */
  constructor(
    private readonly session: Session,
    private readonly library = '',
  ) {}

  /** To be called after each sentence that the session has run. It gives the sentence's output with its referents. */
  async name<Said extends { messages: PrintedMessage[]; goals?: ProofState | undefined }>(
    sentence: string,
    said: Said,
  ): Promise<Said> {
    const { role, keyword } = readSentence(sentence, said.goals !== undefined);
    const changesNothing = role === 'step' || role === 'query' || (keyword === 'Proof' && said.goals !== undefined);
    if (!changesNothing) this.#forgetAfter(sentence, role, keyword);
    // A tactic speaks in a context that no goal shows, and a declaration in the state before its own.
    const speaksOfThisState =
      role === 'query' ? !(said.goals && /\bFail\b/.test(sentence)) : role === 'plugin' || keyword === 'Ltac2';
    const answers = speaksOfThisState ? said.messages.flatMap(({ pretty }) => pretty ?? []) : [];
    const goals = said.goals ? allGoals(said.goals) : [];
    if (answers.length + goals.length === 0) return said;

    const contexts = new Map(goals.map((goal) => [goal, new Set(goal.hypotheses.flatMap(hypothesisNames))]));
    const inAny = new Set(answers.length > 0 ? [...contexts.values()].flatMap((names) => [...names]) : []);
    const wanted = { names: new Set<string>(), symbols: new Set<string>() };
    const look = (pretty: Pretty, hidden: ReadonlySet<string>, isAnswer = false): void => {
      if (!this.#seen.has(pretty)) this.#seen.set(pretty, { ...vocabularyOf(pretty, isAnswer), named: new Map() });
      const { names, symbols } = this.#seen.get(pretty)!;
      for (const name of names) if (!hidden.has(name) && !this.#meanings.names.has(name)) wanted.names.add(name);
      for (const symbol of symbols)
        if (!this.#meanings.notations.has(symbol) && !punctuation.test(symbol)) wanted.symbols.add(symbol);
    };
    for (const pretty of answers) look(pretty, inAny, true);
    for (const [goal, hidden] of contexts)
      for (const pretty of [...goal.hypotheses, goal.conclusion]) look(pretty, hidden);
    await this.#learn([...wanted.names], [...wanted.symbols]);

    const nameGoal = (goal: PrintedGoal): PrintedGoal => ({
      name: goal.name,
      hypotheses: goal.hypotheses.map((each) => this.#named(each, contexts.get(goal)!)),
      conclusion: this.#named(goal.conclusion, contexts.get(goal)!),
    });
    const nameMessage = (message: PrintedMessage): PrintedMessage =>
      speaksOfThisState && message.pretty ? { ...message, pretty: this.#named(message.pretty, inAny) } : message;
    return { ...said, messages: said.messages.map(nameMessage), goals: said.goals && mapGoals(said.goals, nameGoal) };
  }

  /** Whatever is not known to leave the meanings as they are is taken to change them. */
  #forgetAfter(sentence: string, role: Role, keyword: string): void {
    this.#forgetNames(sentence, keyword);
    this.#seen = new WeakMap();
    if ((role === 'declaration' && !/\bwhere\b/.test(sentence)) || /^(?:Hint|Arguments|Ltac|Section)$/.test(keyword))
      return;
    this.#meanings.notations.clear();
    if (keyword !== 'End') this.#libraries = undefined;
  }

  /** A theorem can only hide its own name and those that start with it, which it does when its proof ends. */
  #forgetNames(sentence: string, keyword: string): void {
    const { names } = this.#meanings;
    const stated =
      theorems.has(keyword) && sentence.startsWith(keyword) && !/\bwith\b/.test(sentence)
        ? theoremName.exec(sentence)?.[1]
        : undefined;
    const declared = stated ?? (proofEnds.has(keyword) && keyword !== 'Save' ? this.#theorem : undefined);
    this.#theorem = stated;
    if (declared === undefined) names.clear();
    else for (const name of names.keys()) if (lastPart(name).startsWith(declared)) names.delete(name);
  }

  #named(pretty: Pretty, context: ReadonlySet<string>): Pretty {
    const seen = this.#seen.get(pretty)!;
    const hidden = seen.names.filter((name) => context.has(name));
    const key = hidden.join();
    if (!seen.named.has(key)) seen.named.set(key, withReferents(pretty, seen, hidden, this.#meanings));
    return seen.named.get(key)!;
  }

  /** In one round trip. */
  async #learn(names: readonly string[], symbols: readonly string[]): Promise<void> {
    if (names.length + symbols.length === 0) return;
    const answers = await this.session.query([
      ...names.map((name) => `Locate Term ${name}.`),
      ...symbols.map((symbol) => `Locate "${symbol.replaceAll('"', '""')}".`),
    ]);
    for (const [at, name] of names.entries())
      this.#meanings.names.set(name, await this.#referentOf(readLocated(name, answers[at]!)));
    for (const [at, symbol] of symbols.entries())
      this.#meanings.notations.set(symbol, readNotations(answers[names.length + at]!));
  }

  /** Only Coq knows where in a full name the library's ends. */
  async #referentOf(located: Located | undefined): Promise<Referent | undefined> {
    if (!located || located.kind === 'binder') return located;
    const { kind, fullName } = located;
    const libraries = (this.#libraries ??= new Set([
      this.library,
      ...(await this.session.query(['Print Libraries.']))[0]!.split(/\s+/),
    ]));
    const library = prefixesOf(qualifierOf(fullName)).findLast((prefix) => libraries.has(prefix)) ?? '';
    return { kind, library, name: library ? fullName.slice(library.length + 1) : fullName };
  }
}
