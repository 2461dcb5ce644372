import { findRequirements } from '../project/requirements.js';
import { clausesOf, spanOfWords } from '../syntax/bodies.js';
import { isUndone } from '../syntax/command.js';
import { axioms, notations, queries, tacticDefinitions, theorems, variables } from '../syntax/keywords.js';
import { moduleExpressions, type ModuleExpression } from '../syntax/modules.js';
import { argumentsOf, modulePath, type ParsedFile, type Scope, type Sentence } from '../syntax/outline.js';
import { composeStep } from '../syntax/script.js';
import { groupEnd, type Word } from '../syntax/words.js';
import { plainText, renameIn, withoutPrivate } from './text.js';
import type { Library, Surroundings } from './types.js';

/** What a module type or a `.vi` lists, in order. */
export interface Signature {
  /** As the author wrote it. */
  name: string;
  items: Item[];
}

export interface Item {
  /** A `parameter` is to be provided or proved, and a `definition` can be used. A `setting` is a notation, a hint… */
  kind: 'parameter' | 'definition' | 'setting';
  /** With an inductive type's constructors and fields; for a section, all that it declares. */
  names: string[];
  /** Its sentences, a proof's included. */
  texts: string[];
  /** For a parameter or a lemma. `binders` may be empty. */
  statement?: { binders: string; type: string };
  origin: Library;
  sentence: Sentence;
}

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
  return { name, items: [...imports, ...own] };
}

/** The latest module or module type with that name: in the file itself, or else in what it requires. */
function findModule(
  name: string,
  user: Library,
  at: Sentence,
  surroundings: Surroundings,
): { origin: Library; sentence: Sentence } | undefined {
  const libraries = new Map([[user.library, user]]);
  for (const origin of libraries.values()) {
    const before = origin === user ? at.index : Infinity;
    const matching = origin.parsed.sentences.filter(({ module, names, scope, index, delimits }) => {
      const fullName =
        module && names.length > 0 && ['', origin.library, ...modulePath(scope), module.name.text].join('.');
      return fullName && fullName.endsWith(`.${name}`) && (delimits ? (delimits.close ?? Infinity) : index) < before;
    });
    const inScope = ({ scope }: Sentence): boolean => scope.close === undefined || scope.close > before;
    const sentence = matching.findLast(inScope) ?? matching.at(-1);
    if (sentence) return { origin, sentence };
    for (const requirement of findRequirements(origin.parsed).toReversed()) {
      const required =
        requirement.kind === 'require' ? surroundings.visible(surroundings.resolve(requirement) ?? '') : undefined;
      if (required && !libraries.has(required.library)) libraries.set(required.library, required);
    }
  }
  return undefined;
}

function rename(name: string, renaming: Renaming): string {
  const [first = '', ...rest] = name.split('.');
  return [renaming.get(first) ?? first, ...rest].join('.');
}

function itemsOf(origin: Library, scope: Scope, renaming: Renaming, surroundings: Surroundings): Item[] {
  const { parsed } = origin;
  const adapt = (text: string): string => (renaming.size > 0 ? renameIn(text, (name) => rename(name, renaming)) : text);
  const textOf = (words: readonly Word[]): string =>
    words.length > 0 ? adapt(plainText(parsed, spanOfWords(words))) : '';
  const items: Item[] = [];
  for (let index = scope.open + 1; index < (scope.close ?? parsed.sentences.length); index++) {
    const sentence = parsed.sentences[index]!;
    const { keyword } = sentence.command;
    let last = sentence.delimits?.close ?? index;
    while (parsed.sentences[last + 1]?.stepOf) last++;
    const group = parsed.sentences.slice(index, last + 1);
    index = last;
    if (
      isUndone(sentence.command) ||
      queries.has(keyword) ||
      keyword === 'Goal' ||
      sentence.provedBy?.ending === 'Abort'
    )
      continue;

    const texts = group.map((each) => adapt(composeStep(parsed, each, withoutPrivate(parsed, each)).text));
    const base = { texts, origin, sentence };
    const declaring = sentence.module
      ? [sentence]
      : group.filter((each) => !each.delimits && (each === sentence || !variables.has(each.command.keyword)));
    const names = declaring.flatMap((each) => each.names.map(({ name }) => name));
    if (keyword === 'Include' || keyword === 'Include Type') {
      for (const expression of moduleExpressions(argumentsOf(parsed, sentence))) {
        items.push(...(findSignature(expression, origin, sentence, surroundings, renaming)?.items ?? []));
      }
    } else if (keyword !== 'Declare Instance' && (axioms.has(keyword) || variables.has(keyword))) {
      for (const { name, start } of sentence.names) {
        items.push({
          ...base,
          kind: 'parameter',
          names: [name],
          statement: { binders: '', type: textOf(assumedType(parsed, sentence, start)) },
        });
      }
    } else if (keyword === 'Declare Instance' || theorems.has(keyword)) {
      const [clause] = clausesOf(parsed, sentence);
      const kind =
        keyword === 'Declare Instance' || sentence.provedBy?.ending === 'Admitted' ? 'parameter' : 'definition';
      items.push({
        ...base,
        kind,
        names,
        statement: clause && { binders: textOf(clause.binders), type: textOf(clause.type) },
      });
    } else if (keyword === 'Declare Module') items.push({ ...base, kind: 'parameter', names });
    else {
      const isSetting =
        notations.has(keyword) || tacticDefinitions.has(keyword) || (names.length === 0 && keyword !== 'Instance');
      items.push({ ...base, kind: isSetting ? 'setting' : 'definition', names });
    }
  }
  return items;
}

/** The type of the assumption whose name starts at `start`, in `a b : T` or in `(a : T) (b : U)`. */
function assumedType(file: ParsedFile, sentence: Sentence, start: number): Word[] {
  const words = argumentsOf(file, sentence);
  const name = words.findIndex((word) => word.start === start);
  const colon = words.findIndex(({ text }, at) => at > name && /^:>?$/.test(text));
  const open = words.findLastIndex(({ kind }, at) => at < name && kind !== 'name');
  const isGrouped = open >= 0 && /^[({[]$/.test(words[open]!.text);
  return words.slice(colon + 1, isGrouped ? groupEnd(words, open) - 1 : undefined);
}
