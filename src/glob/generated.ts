import { hasFlag } from '../syntax/command.js';
import * as keywords from '../syntax/keywords.js';
import { argumentsOf, type Sentence } from '../syntax/outline.js';
import { outerIndices, type Word } from '../syntax/words.js';
import { define, lastPart, qualifierOf, qualify, type FileModel, type Member, type Namespace } from './model.js';
import type { Definition, SymbolKind } from './types.js';

/* Coq and its plugins define names for which the glob has no line. When one is cited, this finds what made it. */

const { definitions, notations, obligations, proofEnds, queries, scopeCommands, settings, variables } = keywords;
const knownCommands = [definitions, notations, obligations, proofEnds, queries, scopeCommands, settings, variables];
const inertCommand =
  /^(?:Goal|Proof|Ltac2?|Generalizable|Create|Declare|Delimit|Undelimit|Bind|Existing|Coercion|Canonical|Extract\w*|Recursive|Separate|Register|Remove|Universes?|Constraint|Number|String|Prenex|Reserved|Solve|Admit|Comments)(?: |$)/;

/** Whether a sentence may define names that it does not show. */
export function mayGenerate(sentence: Sentence): boolean {
  const { keyword } = sentence.command;
  if (sentence.names.length > 0 || sentence.stepOf || !/^[A-Z]/.test(keyword)) return false;
  return keyword === 'Instance' || !(inertCommand.test(keyword) || knownCommands.some((group) => group.has(keyword)));
}

/** The generated definition of a name in a file, which is added on first need. */
export function anchorAt(file: FileModel, sentence: Sentence, name: string, kind: SymbolKind): Definition | undefined {
  let definition = file.terms.get(name);
  if (!definition && !file.published) file.terms.set(name, (definition = define(file, sentence, { name, kind })));
  return definition;
}

const derivedNames = [
  /^Build_(.+)$/,
  /^(.+)_(?:rect|ind|rec|sind)$/,
  /^(.+?)(?:_func)?_obligation(?:_\d+)?$/,
  /^(.+?)_(?:subproof|subterm)\d*(?:_.*)?$/,
];

/** A name that Coq derives from a member of the module: a scheme, a record's constructor, an obligation. */
export function derivedName(
  name: string,
  kind: SymbolKind,
  findMember: (name: string) => Member | undefined,
): Definition | undefined {
  for (const [index, pattern] of derivedNames.entries()) {
    const stem = pattern.exec(name)?.[1];
    const member = stem === undefined ? undefined : findMember(stem);
    if (member && (index > 1 || keywords.inductives.has(writtenIn(member).command.keyword))) {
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

/**
 * The sentence before `offset` that gave the module a member of this name. With `certain`, only one whose text
 * points to the name; otherwise also the one sentence that can have, or else the module's header.
 */
export function findMaker(module: Namespace, name: string, offset: number, certain: boolean): Sentence | undefined {
  const { parsed } = module.file;
  const makers = module.makers.filter(({ start }) => start < offset);
  const instances = makers.filter(({ command }) => command.keyword === 'Instance');
  const others = makers.filter(({ command }) => command.keyword !== 'Instance');

  const [, className, number] = /^(.+)_instance_(\d+)$/.exec(name) ?? [];
  if (className) {
    const ofClass = instances.filter((sentence) => instanceClass(argumentsOf(parsed, sentence)) === className);
    const instance = ofClass[Number(number)] ?? (instances.length === 1 ? instances[0] : undefined);
    if (instance) return instance;
  }

  const commands = others.filter(({ module, command }) => !module && !command.keyword.startsWith('Include'));
  const mentions = commands.map((sentence) => new Set(argumentsOf(parsed, sentence).map(({ text }) => lastPart(text))));
  for (const stem of [name, ...stemsOf(name)]) {
    // `Parametricity t` also makes a name for each constructor of `t`.
    const member = module.members.get(stem)?.[0];
    const declared = member ? writtenIn(member).names.map(({ name }) => name) : [];
    const found = [stem, ...declared]
      .map((word) => mentions.findIndex((words) => words.has(word)))
      .find((at) => at >= 0);
    if (found !== undefined) return commands[found];
  }
  if (certain || others.length === 0) return undefined;
  return others.length === 1 ? others[0] : module.definition && parsed.sentences[module.definition.sentence];
}

/** The head of an instance's conclusion. */
function instanceClass(words: readonly Word[]): string | undefined {
  const outer = outerIndices(words);
  const body = outer.findIndex((at) => words[at]!.text === ':=');
  const last = outer.slice(0, body < 0 ? undefined : body).findLast((at) => /^(?:[:,→]|->)$/.test(words[at]!.text));
  const head = words.slice((last ?? 0) + 1).find(({ kind }) => kind === 'name');
  return head && lastPart(head.text);
}
