// What a file's instances, coercions, canonical structures and modules are of: by their types where Coq has given those,
// and else by the glob data of their statements.
import type { Listed, Listing, Relation } from '../answers/listing.js';
import type { Mentions } from '../links/declarations.js';
import { typeAt } from '../patterns/packed.js';
import type { Term } from '../patterns/term.js';
import { clausesOf } from '../syntax/bodies.js';
import { hasFlag, isUndone } from '../syntax/command.js';
import {
  argumentsOf,
  declaresLastingInstance,
  isConcrete,
  modulePath,
  type ParsedFile,
  type Sentence,
} from '../syntax/outline.js';
import { outerIndexOf, outerIndices, type Word } from '../syntax/words.js';

/** A name as Coq prints it at the end of the file, or the index of one of the file's citations or definitions. */
export type Mention = string | { citation: number } | { definition: number };

export interface StatedRelation {
  /** `extension` is a class that takes an instance of another as a parameter. */
  relation: Relation | 'implementation' | 'extension';
  /** The instance, coercion, structure or module: a name of the file's own, or a citation. */
  subject: Mention;
  /** Its class, structure or module type; for a coercion, its target. */
  of?: Mention | undefined;
  /** What it is for. The first is a coercion's source. */
  on: Mention[];
  /** For an instance: its last premise, and whether it holds wherever that does. */
  given?: Mention | undefined;
  isGeneral?: boolean;
}

export function statedRelations(file: ParsedFile, { uses = [] }: Mentions, listing?: Listing): StatedRelation[] {
  const typed = listing?.names.flatMap((listed, at) => relationsByType(listed, () => typeAt(listing.types, at))) ?? [];
  const known = new Set(typed.map(({ relation, subject }) => `${relation} ${String(subject)}`));
  const written = file.sentences
    .flatMap((sentence) => relationsByText(file, sentence))
    .filter(({ relation, subject }) => typeof subject !== 'string' || !known.has(`${relation} ${subject}`));

  const words = written.flatMap(({ subject, of, on }) => [subject, of, ...on]);
  const mentions = new Map<number, Mention | undefined>();
  for (const word of words) if (typeof word === 'object') mentions.set(word.start, undefined);
  for (let at = 0; mentions.size > 0 && at < uses.length; at += 4) {
    if (!mentions.has(uses[at]!) || uses[at + 2] === 2) continue;
    mentions.set(uses[at]!, uses[at + 2] === 0 ? { citation: uses[at + 3]! } : { definition: uses[at + 3]! });
  }
  const mentionOf = (word: Word | string | undefined) => (typeof word === 'object' ? mentions.get(word.start) : word);
  return [
    ...typed,
    ...written.flatMap(({ relation, subject, of, on }): StatedRelation | [] => {
      const own = mentionOf(subject);
      return own ? { relation, subject: own, of: mentionOf(of), on: on.flatMap((each) => mentionOf(each) ?? []) } : [];
    }),
  ];
}

/** The names of the constants whose types end in a sort. With the inductive ones, they are a library's types. */
export const typesIn = (listing: Listing | undefined): string[] =>
  listing?.names.flatMap(({ name, type, kind }) => (!kind && /(?:^|\s)(?:Type|Set|S?Prop)$/.test(type) ? name : [])) ??
  [];

function split(type: Term): { premises: Term[]; conclusion: Term } {
  const premises: Term[] = [];
  for (; type.kind === 'forall'; type = type.body) premises.push(type.type);
  return { premises, conclusion: type };
}

const argumentsIn = (term: Term): Term[] => (term.kind === 'application' ? term.args : []);

function headOf(term: Term | undefined): string | undefined {
  const head = term?.kind === 'application' ? term.head : term;
  return head?.kind === 'global' ? head.name : undefined;
}

const headsOf = (terms: readonly Term[]): string[] => [...new Set(terms.flatMap((term) => headOf(term) ?? []))];

function relationsByType(
  { name: subject, kind, relations = [], keys = [] }: Listed,
  type: () => Term,
): StatedRelation[] {
  if (relations.length === 0 && kind !== 'inductive') return [];
  const { premises, conclusion } = split(type());
  if (relations.length === 0) return headsOf(premises).map((of) => ({ relation: 'extension', subject, of, on: [] }));
  const of = headOf(conclusion);
  const isGeneral = headsOf(argumentsIn(conclusion)).length === 0 && premises.filter(headOf).length === 1;
  return relations.map((relation): StatedRelation => {
    if (relation === 'canonical') return { relation, subject, of, on: keys };
    if (relation === 'instance')
      return { relation, subject, of, on: headsOf(argumentsIn(conclusion)), given: headOf(premises.at(-1)), isGeneral };
    // A coercion's source takes all the arguments before it. Any after it are those of a function that it gives.
    const uniform = premises.findLastIndex((each, at) => headOf(each) && argumentsIn(each).length === at);
    const source = uniform >= 0 ? uniform : premises.findLastIndex(headOf);
    return {
      relation,
      subject,
      of: source === premises.length - 1 ? of : undefined,
      on: headsOf(premises.slice(source, source + 1)),
    };
  });
}

interface WrittenRelation {
  relation: StatedRelation['relation'];
  subject: string | Word;
  of?: Word | undefined;
  on: Word[];
}

function relationsByText(file: ParsedFile, sentence: Sentence): WrittenRelation[] {
  const { command, module, names, scope } = sentence;
  const { keyword } = command;
  if (!/Instance$|^Coercion|^Canonical|^Module$/.test(keyword) || isUndone(command)) return [];
  const own = names[0] && [...modulePath(scope), names[0].name].join('.');
  if (module) {
    const types = [...(module.sealedBy ? [module.sealedBy] : []), ...module.checkedBy];
    return types.map(({ head }) => ({ relation: 'implementation', subject: own!, of: head, on: [] }));
  }
  if (hasFlag(command, 'Local') || !isConcrete(file, scope)) return [];
  const words = argumentsOf(file, sentence);
  const arrow = outerIndexOf(words, '>->');
  if (keyword === 'Coercion' && arrow > 0)
    return [{ relation: 'coercion', subject: words[0]!, of: words[arrow + 1], on: [words[arrow - 1]!] }];

  const [clause] = clausesOf(file, sentence);
  if (!clause || !own) return [];
  const [of, ...on] = headsInConclusion(clause.type);
  if (keyword.startsWith('Canonical')) return [{ relation: 'canonical', subject: own, of, on: [] }];
  if (keyword === 'Coercion') {
    const source = clause.binders[clause.binders.findLastIndex(({ text }) => text === ':') + 1];
    return source ? [{ relation: 'coercion', subject: own, of, on: [source] }] : [];
  }
  return declaresLastingInstance(sentence) ? [{ relation: 'instance', subject: own, of, on }] : [];
}

/** The first name of what a type concludes, and that of each of its arguments. */
function headsInConclusion(type: readonly Word[]): Word[] {
  const outer = outerIndices(type);
  const last = outer.findLast((at) => /^(?:,|->|→)$/.test(type[at]!.text)) ?? -1;
  return outer
    .filter((at) => at > last)
    .map((at) => type[type[at]!.text === '(' ? at + 1 : at])
    .filter((word): word is Word => word?.kind === 'name');
}
