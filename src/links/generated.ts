import { append } from '../source/group.js';
import { inductives } from '../syntax/keywords.js';
import { qualifierOf, qualify } from '../syntax/names.js';
import type { Statement } from './declarations.js';
import { define, statementOf, type FileModel, type Member, type Namespace } from './model.js';
import type { Definition, SymbolKind } from './types.js';

/* Coq and its plugins define names for which the glob has no line. When one is cited, this finds what made it. */

/** The generated definition of a name in a file, which is added on first need. */
export function anchorAt(file: FileModel, sentence: Statement, name: string, kind: SymbolKind): Definition | undefined {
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
    if (member && (!ofTypesOnly || inductives.has(writtenIn(member).keyword))) {
      return anchorBeside(member, name, kind);
    }
  }
  // Commands such as `Function` and `Equations` make many names, all of which contain the function's.
  const member = stemsOf(name)
    .map(findMember)
    .find((member) => member && isProlific(writtenIn(member)));
  return member && anchorBeside(member, name, kind);
}

const writtenIn = ({ file, definition }: Member): Statement => statementOf(file, definition);
const isProlific = ({ keyword, isProgram }: Statement): boolean =>
  isProgram === true || /^(?:Function|Equations)$|Morphism$/.test(keyword);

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
  instances: Statement[];
  instancesOf: Map<string, Statement[]>;
  others: Statement[];
  /** For each word, the first command of the others that has it. */
  mentions: Map<string, Statement>;
}

const makerIndices = new WeakMap<Namespace, MakerIndex>();

function indexMakers({ makers }: Namespace): MakerIndex {
  const index: MakerIndex = { instances: [], instancesOf: new Map(), others: [], mentions: new Map() };
  for (const statement of makers) {
    const { keyword, generates } = statement;
    index[keyword === 'Instance' ? 'instances' : 'others'].push(statement);
    if (keyword === 'Instance') append(index.instancesOf, generates?.instanceOf ?? '', statement);
    for (const word of generates?.words ?? []) if (!index.mentions.has(word)) index.mentions.set(word, statement);
  }
  return index;
}

/**
 * The sentence before `offset` that gave the module a member of this name. With `certain`, only one whose text
 * points to the name; otherwise also the one sentence that can have, or else the module's header.
 */
export function findMaker(module: Namespace, name: string, offset: number, certain: boolean): Statement | undefined {
  if (!makerIndices.has(module)) makerIndices.set(module, indexMakers(module));
  const { instances, instancesOf, others, mentions } = makerIndices.get(module)!;
  const isEarlier = (sentence: Statement | undefined): boolean => sentence !== undefined && sentence.start < offset;

  const [, className, number] = /^(.+)_instance_(\d+)$/.exec(name) ?? [];
  const onlyInstance = isEarlier(instances[1]) ? undefined : instances[0];
  const instance = className ? (instancesOf.get(className)?.[Number(number)] ?? onlyInstance) : undefined;
  if (isEarlier(instance)) return instance;

  for (const stem of [name, ...stemsOf(name)]) {
    // `Parametricity t` also makes a name for each constructor of `t`.
    const member = module.members.get(stem)?.[0];
    const declared = (member && writtenIn(member).mainNames) ?? [];
    const found = [stem, ...declared].map((word) => mentions.get(word)).find(isEarlier);
    if (found) return found;
  }
  if (certain || !isEarlier(others[0])) return undefined;
  if (!isEarlier(others[1])) return others[0];
  return module.definition && statementOf(module.file, module.definition);
}
