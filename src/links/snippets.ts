import { lastAtOrBefore } from '../source/position.js';
import { sourceOfText } from '../source/source.js';
import { importKeywords } from '../syntax/imports.js';
import { proofEnds } from '../syntax/keywords.js';
import { parseFile, type Sentence } from '../syntax/outline.js';
import { wordsOf, type Word } from '../syntax/words.js';
import { visiblyBound } from './bound-names.js';
import { clausesIn, holds, type Clause } from './clauses.js';
import { importedBy } from './statements.js';
import type { ExampleScope, Found, ImportedModule } from './types.js';

/* The code in one comment or guide. What that code defines, binds and imports changes what its names mean. */

export type Resolver = (name: string, example?: ExampleScope) => Found | undefined;
type PlacedResolver = (name: string, start: number) => Found | undefined;

/** An example. */
export interface Snippet {
  code: string;
  /** A `sketch` is not meant to be run, or Coq has refused it. An `untried` one was not given to Coq. */
  standing: 'run' | 'sketch' | 'untried';
  resets: boolean;
}

/** What the examples so far have left behind. */
interface State {
  /** Each name with the count of sentences that had been read when it was declared. */
  declared: Map<string, number>;
  count: number;
  imports: ImportedModule[];
  /** For each section or module that is open, how many imports came before it. */
  marks: number[];
  /** The variables and hypotheses of the open proof. */
  inProof: Set<string>;
}

/** What decides the meaning of the names in one sentence. */
interface Setting {
  start: number;
  isOwn(name: string): boolean;
  clauses: Clause[];
  imports: ImportedModule[];
  isRequire: boolean;
}

const newState = (): State => ({ declared: new Map(), count: 0, imports: [], marks: [], inProof: new Set() });
const copyOf = (state: State): State => structuredClone(state);

/** `examples` are all those of the comment or guide, in order. */
export function createSnippetLinker(examples: readonly Snippet[], resolve: Resolver) {
  const resolvers = new Map<Snippet, PlacedResolver>();
  /** What the examples declare. The text around them may speak of that, before or after. */
  const declared = new Set<string>();
  let state = newState();
  /** A sketch leaves nothing to the examples that are run, but the next sketch may go on with it. */
  let sketched: State | undefined;
  for (const example of examples) {
    const { code, standing, resets } = example;
    if (resets) [state, sketched] = [newState(), undefined];
    const own = standing === 'sketch' ? (sketched ??= copyOf(state)) : state;
    const settings = readCode(code, own);
    if (standing !== 'sketch') {
      if (sketched) readCode(code, sketched);
      for (const name of state.declared.keys()) declared.add(name);
    }
    const isSketch = standing === 'sketch' || (standing === 'untried' && state.imports.length === 0);
    resolvers.set(
      example,
      resolverFor(settings, (name, { imports, isRequire }) =>
        resolve(name, { imports, isSketch, isInRequire: isRequire || undefined }),
      ),
    );
  }

  const inText = (name: string): Found | undefined => (declared.has(firstPart(name)) ? undefined : resolve(name));
  const block = (code: string): PlacedResolver => resolverFor(readCode(code, newState()), inText);
  return {
    example: (example: Snippet): PlacedResolver => resolvers.get(example)!,
    /** For a block of code that is no example. */
    block,
    /** For code in a line of text. Most is a name or two, and binds nothing. */
    phrase: (code: string): PlacedResolver => (/[λ∀∃]|=>|:=|\b(?:forall|exists)\b/.test(code) ? block(code) : inText),
  };
}

const firstPart = (name: string): string => name.replace(/^Top\./, '').split('.', 1)[0]!;

function resolverFor(
  settings: readonly Setting[],
  resolve: (name: string, setting: Setting) => Found | undefined,
): PlacedResolver {
  return (name, start) => {
    const setting = settings[lastAtOrBefore(settings, start, (each) => each.start)];
    if (!setting || (!setting.isRequire && setting.isOwn(name))) return undefined;
    const found = resolve(name, setting);
    const isInPattern = setting.clauses.some(
      (clause) => clause.names.has(name) && (holds(clause, start) || clause.start > start),
    );
    return isInPattern && found?.kind !== 'constructor' && found?.kind !== 'abbreviation' ? undefined : found;
  };
}

/** Goes through the sentences, and leaves `state` as it is after them. */
function readCode(code: string, state: State): Setting[] {
  const { tokens, sentences } = parseFile(sourceOfText('', code));
  return sentences.map((sentence) => {
    const words = wordsOf(code, tokens, sentence);
    const { keyword } = sentence.command;
    const count = ++state.count;
    if (sentence.names.length > 0 || keyword === 'Goal' || proofEnds.has(keyword)) state.inProof = new Set();
    declare(sentence, state);
    followImports(sentence, words, state);
    const { declared, imports, inProof } = state;
    const bound = new Set([...inProof, ...boundBy(sentence, words)]);
    if (sentence.stepOf || sentence.provedBy || !/^[A-Z]/.test(keyword) || keyword === 'Goal') state.inProof = bound;
    const isDeclared = (name: string): boolean => (declared.get(name) ?? Infinity) <= count;
    return {
      start: sentence.start,
      isOwn: (name) => bound.has(name) || isDeclared(firstPart(name)) || isDeclared(name.replace(derivedAffix, '')),
      clauses: clausesIn(words),
      imports,
      isRequire: keyword === 'Require' || keyword === 'From',
    };
  });
}

const derivedAffix = /^Build_|_(?:rect|rec|ind|sind)$/;

function declare({ names, module }: Sentence, { declared, count }: State): void {
  const parameters = module?.parameters.map(({ name }) => name.text) ?? [];
  for (const name of [...names.map(({ name }) => name), ...parameters])
    if (!declared.has(name)) declared.set(name, count);
}

function followImports({ command, delimits, index }: Sentence, words: readonly Word[], state: State): void {
  const { keyword, firstArgument } = command;
  if (delimits?.open === index) state.marks.push(state.imports.length);
  else if (keyword === 'End') {
    // What a section or module has required stays loaded.
    const mark = state.marks.pop() ?? Infinity;
    state.imports = state.imports.map((each, at) => (at < mark ? each : { ...each, opens: undefined }));
  } else if (importKeywords.has(keyword)) {
    // The project's module of that name is not the example's own.
    const isOwn = ({ text, required }: ImportedModule): boolean => !required && state.declared.has(firstPart(text));
    const added = importedBy(keyword, words.slice(firstArgument)).filter((each) => !isOwn(each));
    state.imports = [...state.imports, ...added];
  }
}

function boundBy({ names, command }: Sentence, words: readonly Word[]): Set<string> {
  const bound = visiblyBound(words, new Set(names.map(({ start }) => start)));
  // The variables of a notation are the names in its string.
  const pattern = command.keyword === 'Notation' ? words[command.firstArgument] : undefined;
  if (pattern?.kind === 'string') for (const item of pattern.text.slice(1, -1).split(' ')) bound.add(item);
  return bound;
}
