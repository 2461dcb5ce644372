import { append } from '../source/group.js';
import { lastAtOrBefore } from '../source/position.js';
import { clausesOf, spanOfWords } from '../syntax/bodies.js';
import { isUndone } from '../syntax/command.js';
import { axioms, notations, queries, tacticDefinitions, theorems, variables } from '../syntax/keywords.js';
import { moduleExpressions, type ModuleExpression } from '../syntax/modules.js';
import { lastPart } from '../syntax/names.js';
import { argumentsOf, modulePath, type ParsedFile, type Scope, type Sentence } from '../syntax/outline.js';
import { composeStep } from '../syntax/script.js';
import { groupEnd, splitOuter, type Word } from '../syntax/words.js';
import { lookupOf } from './lookup.js';
import { importHalf } from './requires.js';
import { plainText, renameIn, withoutPrivate } from './text.js';
import type { Library, Surroundings } from './types.js';

/** What a module type or a `.vi` lists, in order. */
export interface Signature {
  /** As the author wrote it. */
  name: string;
  items: Item[];
  /** The names of the sections from inside which it is seen. */
  openSections?: readonly string[];
}

export interface Item {
  /** A `parameter` is to be provided or proved, and a `definition` can be used. A `setting` is a notation, a hint… */
  kind: 'parameter' | 'definition' | 'setting';
  /** With an inductive type's constructors and fields; for a section, all that it declares. */
  names: string[];
  /** Its sentences, a proof's included. */
  texts: string[];
  /** For a parameter or a lemma. */
  statement?: Statement | undefined;
  /** For a section or a module. It counts as a parameter if any of them is one. */
  members?: Item[] | undefined;
  /** For a parameter that a `with Definition` or `with Module` fixes: the sentence that defines it so. */
  constraint?: string | undefined;
  origin: Library;
  sentence: Sentence;
}

export interface Statement {
  polymorphic: boolean;
  /** `@{u v}`. This and `binders` may be empty. */
  universes: string;
  binders: string;
  type: string;
}

export const hasDefinition = ({ kind, constraint }: Item): boolean => kind === 'definition' || constraint !== undefined;

export const closedType = ({ binders, type }: Statement): string => (binders ? `forall ${binders}, ${type}` : type);

type Renaming = ReadonlyMap<string, string>;

export function signatureOfFile(origin: Library, surroundings: Surroundings): Signature {
  const scope = origin.parsed.sentences[0]?.scope;
  return { name: origin.library, items: scope ? itemsOf(origin, scope, new Map(), surroundings) : [] };
}

/** The signature that an expression in `user`'s sentence `at` stands for, if the project defines it. */
export function findSignature(
  expression: ModuleExpression,
  user: Library,
  at: Sentence,
  surroundings: Surroundings,
  outer: Renaming = new Map(),
): Signature | undefined {
  const name = expression.head.text;
  const found = findModule(name, user, at, surroundings);
  if (!found) return undefined;
  const { origin, sentence } = found;
  const { parameters, body, sealedBy } = sentence.module!;
  const renaming = new Map<string, string>();
  const imports: Item[] = [];
  parameters.forEach((parameter, index) => {
    const argument = expression.arguments[index]?.text;
    if (!argument) return;
    const actual = rename(argument, outer);
    renaming.set(parameter.name.text, actual);
    if (parameter.imported)
      imports.push({ kind: 'setting', names: [], texts: [`Import ${actual}.`], origin, sentence });
  });
  const included = (expressions: readonly ModuleExpression[]): Item[] =>
    expressions.flatMap((each) => findSignature(each, origin, sentence, surroundings, renaming)?.items ?? []);
  const own = sealedBy
    ? included([sealedBy])
    : sentence.delimits
      ? itemsOf(origin, sentence.delimits, renaming, surroundings)
      : included(body);
  const constraints = constraintsOf(expression, user.parsed, at);
  const constrained = own.map((item) => {
    const constraint = item.kind === 'parameter' ? constraints.get(item.names[0]!) : undefined;
    return constraint ? { ...item, constraint: adapt(constraint, outer) } : item;
  });
  return { name, items: [...imports, ...constrained] };
}

/** For each name that the expression fixes with `with`, the sentence that defines it. */
function constraintsOf({ start, end }: ModuleExpression, file: ParsedFile, at: Sentence): Map<string, string> {
  const words = argumentsOf(file, at).filter((word) => word.start >= start && word.end <= end);
  const clauses = splitOuter(
    words[0]?.text === '(' && groupEnd(words, 0) === words.length ? words.slice(1, -1) : words,
    'with',
  );
  return new Map(
    clauses
      .slice(1)
      .flatMap((clause) => (clause[1] ? [[clause[1].text, `${plainText(file, spanOfWords(clause))}.`]] : [])),
  );
}

/** The latest module or module type with that name: in the file itself, or else in its `.vi` or what those require. */
function findModule(
  name: string,
  user: Library,
  at: Sentence,
  surroundings: Surroundings,
): { origin: Library; sentence: Sentence } | undefined {
  const libraries = new Set([user, surroundings.visible(user.library) ?? user]);
  for (const origin of libraries) {
    const before = origin === user ? at.index : Infinity;
    const { declarations, requires } = lookupOf(origin.parsed);
    const matching = (declarations.get(lastPart(name)) ?? []).filter(({ module, scope, index, delimits }) => {
      const fullName = module && ['', origin.library, ...modulePath(scope), module.name.text].join('.');
      return fullName && fullName.endsWith(`.${name}`) && (delimits ? (delimits.close ?? Infinity) : index) < before;
    });
    const inScope = ({ scope }: Sentence): boolean => scope.close === undefined || scope.close > before;
    const sentence = matching.findLast(inScope) ?? matching.at(-1);
    if (sentence) return { origin, sentence };
    for (const requirement of requires.toReversed()) {
      const required = surroundings.visible(surroundings.resolve(requirement) ?? '');
      if (required) libraries.add(required);
    }
  }
  return undefined;
}

function rename(name: string, renaming: Renaming): string {
  const [first = '', ...rest] = name.split('.');
  return [renaming.get(first) ?? first, ...rest].join('.');
}

const adapt = (text: string, renaming: Renaming): string =>
  renaming.size > 0 ? renameIn(text, (name) => rename(name, renaming)) : text;

function itemsOf(origin: Library, scope: Scope, renaming: Renaming, surroundings: Surroundings): Item[] {
  const { sentences } = origin.parsed;
  const groups: Sentence[][] = [];
  for (let index = scope.open + 1; index < (scope.close ?? sentences.length); index++) {
    const first = index;
    index = sentences[index]!.delimits?.close ?? index;
    while (sentences[index + 1]?.stepOf) index++;
    if (!leavesNothing(sentences[first]!)) groups.push(sentences.slice(first, index + 1));
  }
  let inherited: ReturnType<typeof inheritedBy> | undefined;
  return groups.flatMap((group) =>
    /^Use(?:All)?$/.test(group[0]!.command.keyword)
      ? (inherited ??= inheritedBy(origin, scope, renaming, surroundings))(group[0]!)
      : itemsIn(group, origin, renaming, surroundings),
  );
}

/** A module type may itself be written against others. This gives what a `Use` or `UseAll` in it takes from those. */
function inheritedBy(
  origin: Library,
  scope: Scope,
  renaming: Renaming,
  surroundings: Surroundings,
): (use: Sentence) => Item[] {
  const opener = origin.parsed.sentences[scope.open];
  const definitions = (opener?.module?.checkedBy ?? [])
    .flatMap((each) => findSignature(each, origin, opener!, surroundings, renaming)?.items ?? [])
    .filter(({ kind }) => kind === 'definition');
  const positions = new Map<string, number[]>();
  definitions.forEach(({ names }, at) => names.forEach((name) => append(positions, name, at)));
  return (use) => {
    if (use.command.keyword === 'UseAll') return definitions;
    const named = new Set(argumentsOf(origin.parsed, use).flatMap(({ text }) => positions.get(text) ?? []));
    return [...named].sort((a, b) => a - b).map((at) => definitions[at]!);
  };
}

/** A section's variables count too: outside it they are gone, and inside it the author declares them. */
function leavesNothing({ command, provedBy, scope }: Sentence): boolean {
  const { keyword } = command;
  if (variables.has(keyword)) return scope.kind === 'section';
  return isUndone(command) || queries.has(keyword) || keyword === 'Goal' || provedBy?.ending === 'Abort';
}

/** `group` is a sentence with its proof, or with the contents and the end of what it opens. */
function itemsIn(group: readonly Sentence[], origin: Library, renaming: Renaming, surroundings: Surroundings): Item[] {
  const { parsed } = origin;
  const sentence = group[0]!;
  const { command, delimits, module } = sentence;
  const { keyword } = command;
  const listedBy = (expressions: readonly ModuleExpression[]): Item[] =>
    expressions.flatMap((each) => findSignature(each, origin, sentence, surroundings, renaming)?.items ?? []);
  const words = argumentsOf(parsed, sentence);
  const textOf = (some: readonly Word[]): string =>
    some.length > 0 ? adapt(plainText(parsed, spanOfWords(some)), renaming) : '';
  const statementOf = (head: readonly Word[], type: readonly Word[]): Statement => {
    const cut = head[0]?.text.startsWith('@') ? head.findIndex(({ text }) => text === '}') + 1 : 0;
    const polymorphic = /\b[Pp]olymorphic\b(?! ?= ?no)/.test(
      plainText(parsed, { start: sentence.start, end: command.keywordStart }),
    );
    return { polymorphic, universes: textOf(head.slice(0, cut)), binders: textOf(head.slice(cut)), type: textOf(type) };
  };

  if (keyword === 'Include' || keyword === 'Include Type') return listedBy(moduleExpressions(words));
  if (keyword === 'Require' || keyword === 'From') {
    // The library is loaded by the time that the item is used.
    const imports = importHalf(parsed, sentence, surroundings);
    return imports ? [{ kind: 'setting', names: [], texts: [imports], origin, sentence }] : [];
  }

  const texts = group.map((each) => adapt(composeStep(parsed, each, withoutPrivate(parsed, each)).text, renaming));
  const item = { texts, origin, sentence, names: sentence.names.map(({ name }) => name) };
  if (module || delimits) {
    const members = module?.sealedBy
      ? listedBy([module.sealedBy])
      : delimits && itemsOf(origin, delimits, renaming, surroundings);
    const isOwed =
      keyword === 'Declare Module' ||
      (keyword !== 'Module Type' && !module?.sealedBy && members?.some(({ kind }) => kind === 'parameter'));
    const names = module ? item.names : members!.flatMap((member) => member.names);
    return [{ ...item, kind: isOwed ? 'parameter' : 'definition', names, members }];
  }
  if (keyword === 'Declare Instance' || theorems.has(keyword)) {
    const [clause] = clausesOf(parsed, sentence);
    const isOwed = keyword === 'Declare Instance' || sentence.provedBy?.ending === 'Admitted';
    const statement = clause && statementOf(clause.binders, clause.type);
    return [{ ...item, kind: isOwed ? 'parameter' : 'definition', statement }];
  }
  if (axioms.has(keyword) || variables.has(keyword)) {
    return assumptionsIn(words, sentence).map(({ name, universes, type }) => ({
      ...item,
      kind: 'parameter',
      names: [name],
      statement: statementOf(universes, type),
    }));
  }
  const isSetting =
    notations.has(keyword) || tacticDefinitions.has(keyword) || (item.names.length === 0 && keyword !== 'Instance');
  return [{ ...item, kind: isSetting ? 'setting' : 'definition' }];
}

/** Each name of `a b@{u} : T` or of `(a : T) (b : U)`, with its universes and its type. */
function assumptionsIn(
  words: readonly Word[],
  { names }: Sentence,
): { name: string; universes: Word[]; type: Word[] }[] {
  let colon = -1;
  let type: Word[] = [];
  return names.map(({ name, start }) => {
    const at = lastAtOrBefore(words, start, (word) => word.start);
    const after = (isWanted: (text: string) => boolean): number => {
      let found = at + 1;
      while (found < words.length && !isWanted(words[found]!.text)) found++;
      return found;
    };
    // The names before one colon share their type.
    if (at > colon) {
      colon = after((text) => /^:>?$/.test(text));
      const isGrouped = /^[({[]$/.test(words[at - 1]?.text ?? '');
      type = words.slice(colon + 1, isGrouped ? groupEnd(words, at - 1) - 1 : undefined);
    }
    const hasUniverses = words[at + 1]?.text.startsWith('@');
    return { name, universes: hasUniverses ? words.slice(at + 1, after((text) => text === '}') + 1) : [], type };
  });
}
