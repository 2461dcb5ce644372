import { append } from '../source/group.js';
import { hasFlag } from '../syntax/command.js';
import { inductives, inventsNoName } from '../syntax/keywords.js';
import { lastPart, qualifierOf, qualify } from '../syntax/names.js';
import { argumentsOf, type Sentence } from '../syntax/outline.js';
import { outerIndices, type Word } from '../syntax/words.js';
import { define, type FileModel, type Member, type Namespace } from './model.js';
import type { Definition, SymbolKind } from './types.js';

/* Coq and its plugins define names for which the glob has no line. When one is cited, this finds what made it. */

/** Whether a sentence may define names that it does not show. */
export function mayGenerate(sentence: Sentence): boolean {
  const { keyword } = sentence.command;
  return sentence.names.length === 0 && !sentence.stepOf && /^[A-Z]/.test(keyword) && !inventsNoName(keyword);
}

/** The generated definition of a name in a file, which is added on first need. */
export function anchorAt(file: FileModel, sentence: Sentence, name: string, kind: SymbolKind): Definition | undefined {
  let definition = file.terms.get(name);
  if (!definition && !file.published) file.terms.set(name, (definition = define(file, sentence, { name, kind })));
  return definition;
}

const derivedNames = [
  { pattern: /^Build_(.+)$/, ofTypesOnly: true },
  { pattern: /^(.+)_(?:rect|ind|rec|sind)$/, ofTypesOnly: true },
  { pattern: /^(.+?)(?:_func)?_obligation(?:_\d+)?$/, ofTypesOnly: false },
  { pattern: /^(.+?)_(?:subproof|subterm)\d*(?:_.*)?$/, ofTypesOnly: false },
];

/** A name that Coq derives from a member of the module: a scheme, a record's constructor, an obligation. */
export function derivedName(
  name: string,
  kind: SymbolKind,
  findMember: (name: string) => Member | undefined,
): Definition | undefined {
  for (const { pattern, ofTypesOnly } of derivedNames) {
    const stem = pattern.exec(name)?.[1];
    const member = stem === undefined ? undefined : findMember(stem);
    if (member && (!ofTypesOnly || inductives.has(writtenIn(member).command.keyword))) {
      return anchorBeside(member, name, kind);
    }
  }
  // Commands such as `Function` and `Equations` make many names, all of which contain the function's.
  const member = stemsOf(name)
    .map(findMember)
    .find((member) => member && isProlific(writtenIn(member)));
  return member && anchorBeside(member, name, kind);
}

const writtenIn = ({ file, definition }: Member): Sentence => file.parsed.sentences[definition.sentence]!;
const isProlific = ({ command }: Sentence): boolean =>
  /^(?:Function|Equations)$|Morphism$/.test(command.keyword) || hasFlag(command, 'Program');

function anchorBeside(member: Member, name: string, kind: SymbolKind): Definition | undefined {
  return anchorAt(member.file, writtenIn(member), qualify(qualifierOf(member.definition.name), name), kind);
}

const mostParts = 32;

/** The runs of a name's parts that leave out at most one at the front, longest first: `a_b`, `b_c`, `a`, `b`. */
function stemsOf(name: string): string[] {
  const parts = name.split('_', mostParts);
  const stems: string[] = [];
  for (let length = parts.length - 1; length > 0; length--) {
    stems.push(parts.slice(0, length).join('_'), parts.slice(1, length + 1).join('_'));
  }
  return stems;
}

interface MakerIndex {
  /** The anonymous instances, and those of each class. */
  instances: Sentence[];
  instancesOf: Map<string, Sentence[]>;
  others: Sentence[];
  /** For each word, the first command of the others that has it. */
  mentions: Map<string, Sentence>;
}

const makerIndices = new WeakMap<Namespace, MakerIndex>();

function indexMakers({ file, makers }: Namespace): MakerIndex {
  const index: MakerIndex = { instances: [], instancesOf: new Map(), others: [], mentions: new Map() };
  for (const sentence of makers) {
    const { keyword } = sentence.command;
    const words = argumentsOf(file.parsed, sentence);
    index[keyword === 'Instance' ? 'instances' : 'others'].push(sentence);
    if (keyword === 'Instance') append(index.instancesOf, instanceClass(words) ?? '', sentence);
    else if (!sentence.module && !keyword.startsWith('Include')) {
      for (const word of words.map(({ text }) => lastPart(text))) {
        if (!index.mentions.has(word)) index.mentions.set(word, sentence);
      }
    }
  }
  return index;
}

/**
 * The sentence before `offset` that gave the module a member of this name. With `certain`, only one whose text
 * points to the name; otherwise also the one sentence that can have, or else the module's header.
 */
export function findMaker(module: Namespace, name: string, offset: number, certain: boolean): Sentence | undefined {
  if (!makerIndices.has(module)) makerIndices.set(module, indexMakers(module));
  const { instances, instancesOf, others, mentions } = makerIndices.get(module)!;
  const isEarlier = (sentence: Sentence | undefined): boolean => sentence !== undefined && sentence.start < offset;

  const [, className, number] = /^(.+)_instance_(\d+)$/.exec(name) ?? [];
  const onlyInstance = isEarlier(instances[1]) ? undefined : instances[0];
  const instance = className ? (instancesOf.get(className)?.[Number(number)] ?? onlyInstance) : undefined;
  if (isEarlier(instance)) return instance;

  for (const stem of [name, ...stemsOf(name)]) {
    // `Parametricity t` also makes a name for each constructor of `t`.
    const member = module.members.get(stem)?.[0];
    const declared = member ? writtenIn(member).names.filter(({ role }) => role === 'main') : [];
    const found = [stem, ...declared.map(({ name }) => name)].map((word) => mentions.get(word)).find(isEarlier);
    if (found) return found;
  }
  if (certain || !isEarlier(others[0])) return undefined;
  if (!isEarlier(others[1])) return others[0];
  return module.definition && module.file.parsed.sentences[module.definition.sentence];
}

/** The head of an instance's conclusion. */
function instanceClass(words: readonly Word[]): string | undefined {
  const outer = outerIndices(words);
  const body = outer.findIndex((at) => words[at]!.text === ':=');
  const last = outer.slice(0, body < 0 ? undefined : body).findLast((at) => /^(?:[:,→]|->)$/.test(words[at]!.text));
  const head = words.slice((last ?? 0) + 1).find(({ kind }) => kind === 'name');
  return head && lastPart(head.text);
}
