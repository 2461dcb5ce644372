import { append } from '../source/group.js';
import { lastAtOrBefore } from '../source/position.js';
import type { Span } from '../source/source.js';
import { hasFlag, isUndone } from '../syntax/command.js';
import { inductives } from '../syntax/keywords.js';
import { moduleExpressions, type ModuleExpression, type ModuleHeader } from '../syntax/modules.js';
import { lastPart, qualifierOf, qualify } from '../syntax/names.js';
import { argumentsOf, type Scope, type Sentence } from '../syntax/outline.js';
import type { Word } from '../syntax/words.js';
import { defineSentence } from './definitions.js';
import { mayGenerate } from './generated.js';
import { importedNames, type ImportedName } from './imports.js';
import { isModuleKind } from './kinds.js';
import {
  define,
  memberKey,
  moduleAround,
  namespaceOf,
  newNamespace,
  type FileModel,
  type Member,
  type Namespace,
  type Space,
} from './model.js';
import { libraryNamed, modulesCalled, submodule, type Libraries, type Place } from './scoping.js';
import type { Definition, GlobEntry } from './types.js';

/** A sentence that is being read, and the libraries whose namespaces are complete. */
interface Reading extends Place {
  sentence: Sentence;
  libraries: Libraries;
}

/** Reads a file from top to bottom, and fills its definitions and namespaces. `entries` are by sentence. */
export function buildNamespaces(
  file: FileModel,
  entries: ReadonlyMap<number, readonly GlobEntry[]>,
  libraries: Libraries,
): void {
  const signatures = new Map<Scope, Namespace | undefined>();
  for (const sentence of file.parsed.sentences) {
    const { command, scope, delimits, index } = sentence;
    if (sentence.stepOf && sentence.names.length === 0 && !entries.has(index) && !mattersInProof.test(command.keyword))
      continue;
    const made = defineSentence(file, sentence, entries.get(index) ?? []);
    if (isUndone(command)) continue;
    const reading: Reading = { file, scope, offset: sentence.start, sentence, libraries };
    const own = made.find(({ start }) => start === sentence.names[0]?.start);

    if (delimits?.close === index) closeScope(reading, delimits, signatures.get(delimits));
    else if (sentence.module && own) {
      const signature = declareModule(reading, sentence.module, own);
      if (delimits) signatures.set(delimits, signature);
    } else if (delimits && own) file.namespaces.set(delimits, newNamespace(file, own.name, own));
    else if (command.keyword.startsWith('Include')) {
      const expressions = moduleExpressions(argumentsOf(file.parsed, sentence));
      for (const { head } of expressions) include(moduleAround(file, scope), findModule(reading, head), sentence);
    } else {
      for (const definition of made) addMember(file, sentence, definition);
      for (const imported of importedNames(file.parsed, sentence)) addImport(reading, imported);
      if (command.keyword === 'Context') namespaceOf(file, scope).contexts.push(sentence);
      if (mayGenerate(sentence)) moduleAround(file, scope).makers.push(sentence);
    }
  }
  file.complete = true;
}

/** Of the commands that may stand in a proof and declare no name, only these matter here. */
const mattersInProof = /^(?:Import|Export|Require|From|Notation|Infix|Tactic Notation)$/;

function addMember(file: FileModel, sentence: Sentence, definition: Definition): void {
  const { kind, name } = definition;
  const { command, scope, provedBy } = sentence;
  if (kind === 'notation') append(file.notations, name, definition);
  if (kind === 'notation' || kind === 'binder' || kind === 'section' || provedBy?.ending === 'Abort') return;
  const space = spaceOf(sentence, definition);
  const endsWithSection = kind === 'variable' || kind === 'tactic' || kind === 'abbreviation';
  const owner = endsWithSection ? namespaceOf(file, scope) : moduleAround(file, scope);
  const isGlobalTerm = space === 'term' && !(endsWithSection && scope.kind === 'section');
  if (isGlobalTerm) file.terms.set(name, definition);
  // Only the `where` clause of these can mention the name before it is complete.
  const isRecursive = inductives.has(command.keyword) || command.keyword.endsWith('Fixpoint') || kind === 'tactic';
  const since = isRecursive ? sentence.start : file.parsed.sentences[provedBy?.last ?? sentence.index]!.end;
  const member: Member = { definition, file, owner, sentence, since, local: hasFlag(command, 'Local') };
  if (space === 'module') member.inside = newNamespace(file, name, definition);
  // A plugin can define names inside a module of its own making.
  if (isGlobalTerm && qualifierOf(name) !== owner.path) return;
  append(owner.members, memberKey(space, lastPart(name)), member);
}

function spaceOf({ command: { keyword } }: Sentence, { kind }: Definition): Space {
  if (kind !== 'tactic') return isModuleKind(kind) ? 'module' : 'term';
  return keyword === 'Tactic Notation' ? 'tactic-notation' : keyword === 'Ltac2' ? 'ltac2' : 'ltac';
}

function addImport(reading: Reading, { name, from, required, opens, only }: ImportedName): void {
  const { file, scope, sentence, libraries } = reading;
  if (!opens) return;
  const found = required ? requiredLibrary(file, name, from, libraries)?.root : findModule(reading, name);
  const module = found && isComplete(reading, found) ? found : unknownModule(file);
  namespaceOf(file, scope).imports.push({ module, since: sentence.end, exports: opens === 'Export', only });
}

const unknownModules = new WeakMap<FileModel, Namespace>();

/** Stands in a file's imports for each module that the project does not define. It has no members. */
function unknownModule(file: FileModel): Namespace {
  if (!unknownModules.has(file)) unknownModules.set(file, newNamespace(file, '?'));
  return unknownModules.get(file)!;
}

export const isUnknownModule = (module: Namespace): boolean => unknownModules.get(module.file) === module;

/** Coq imports and includes only finished modules. Holding to that keeps wrong sources from making a cycle. */
function isComplete({ file, scope }: Place, module: Namespace): boolean {
  if (module.file !== file) return module.file.complete;
  for (let at: Scope | undefined = scope; at; at = at.parent) if (namespaceOf(file, at) === module) return false;
  return true;
}

export function citationOf({ citations }: FileModel, { start, end }: Span): GlobEntry | undefined {
  const entry = citations[lastAtOrBefore(citations, start, (entry) => entry.start)];
  return entry?.start === start && entry.end === end ? entry : undefined;
}

/** The project's library that a name in a `Require` means. */
export function requiredLibrary(
  file: FileModel,
  name: Span & { text: string },
  from: string | undefined,
  libraries: Libraries,
): FileModel | undefined {
  const cited = citationOf(file, name);
  if (cited) return libraryNamed(libraries, cited.library);
  const exact = libraryNamed(libraries, qualify(from ?? '', name.text));
  const others = exact
    ? []
    : libraries.get(name.text)?.filter(({ library }) => !from || library.startsWith(`${from}.`));
  return exact ?? (others?.length === 1 ? others[0] : undefined);
}

/** The module that a word means; undefined if it is not of the project. */
function findModule(reading: Reading, name: Word): Namespace | undefined {
  const { file, libraries } = reading;
  const cited = citationOf(file, name);
  const module =
    cited && cited.library !== file.library
      ? submodule(libraryNamed(libraries, cited.library)?.root, cited.path)
      : modulesCalled(reading, name.text, libraries).find((module) => isComplete(reading, module));
  return module && isComplete(reading, module) ? module : undefined;
}

/** Gives `module` the members of `source`, or notes that `sentence` gives it unknown ones. */
function include(module: Namespace, source: Namespace | undefined, sentence: Sentence): void {
  if ((!source || source.makers.length > 0) && module.makers.at(-1) !== sentence) module.makers.push(sentence);
  if (!source)
    module.imports.push({ module: unknownModule(module.file), since: sentence.end, exports: true, only: undefined });
  for (const [key, members] of source?.members ?? []) {
    const present = module.members.get(key) ?? [];
    share(members[0]?.inside);
    const added = members.filter((member) => !present.some(({ definition }) => definition === member.definition));
    module.members.set(key, [
      ...present,
      ...added.map((member) => ({ ...member, owner: module, sentence, since: sentence.end })),
    ]);
  }
  for (const imported of source?.imports ?? []) {
    if (imported.exports && !module.imports.some((other) => other.exports && other.module === imported.module)) {
      module.imports.push({ ...imported, since: sentence.end });
    }
  }
}

function share(module: Namespace | undefined): void {
  if (!module || module.shared) return;
  module.shared = true;
  for (const [member] of module.members.values()) share(member?.inside);
}

/** Opens the module or, if it has no `End`, declares it whole. Returns the signature that seals it. */
function declareModule(reading: Reading, header: ModuleHeader, definition: Definition): Namespace | undefined {
  const { file, sentence } = reading;
  const inside = newNamespace(file, definition.name, definition);
  const { index } = sentence;
  const scope = sentence.delimits ?? {
    kind: 'module',
    name: definition.label,
    parent: sentence.scope,
    open: index,
    close: index,
  };
  file.namespaces.set(scope, inside);
  file.headerScopes.set(sentence, scope);
  const find = (expression: ModuleExpression | undefined): Namespace | undefined =>
    expression && findModule({ ...reading, scope }, expression.head);

  for (const { name, type, imported } of header.parameters) {
    const parameter = define(file, sentence, { name: `${name.text}:`, label: name.text, kind: 'binder' }, name);
    const module = newNamespace(file, name.text, parameter);
    include(module, find(type), sentence);
    const since = sentence.start;
    const member = { definition: parameter, file, owner: inside, sentence, since, local: true, inside: module };
    inside.parameters.set(memberKey('module', name.text), member);
    if (imported) inside.imports.push({ module, since, exports: false, only: undefined });
  }
  const signature = find(header.sealedBy);
  if (!sentence.delimits) {
    for (const expression of header.body) include(inside, find(expression), sentence);
    if (header.body.length === 0 && !signature) inside.makers.push(sentence);
    addModule(reading, sentence, inside, signature);
  }
  return signature;
}

function closeScope(reading: Reading, scope: Scope, signature: Namespace | undefined): void {
  const inside = reading.file.namespaces.get(scope);
  if (inside && scope.kind !== 'section')
    addModule(reading, reading.file.parsed.sentences[scope.open]!, inside, signature);
}

function addModule(reading: Reading, opening: Sentence, inside: Namespace, signature: Namespace | undefined): void {
  const { file, scope } = reading;
  const { opens, sealedBy, name } = opening.module!;
  const outside = sealedBy ? seal(inside, signature, opening) : inside;
  const owner = namespaceOf(file, scope);
  const since = reading.sentence.end;
  const member = {
    definition: inside.definition!,
    file,
    owner,
    sentence: opening,
    since,
    local: false,
    inside: outside,
  };
  owner.members.set(memberKey('module', name.text), [member]);
  if (opens) owner.imports.push({ module: outside, since, exports: opens === 'Export', only: undefined });
}

/** How a module looks through a signature. Its own declarations learn where the signature has them. */
function seal(inside: Namespace, signature: Namespace | undefined, opening: Sentence): Namespace {
  const outside = newNamespace(inside.file, inside.path, inside.definition);
  include(outside, signature, opening);
  const isOwn = ({ file, definition }: Member): boolean =>
    file === inside.file && qualifierOf(definition.name) === inside.path;

  for (const [key, members] of inside.members) {
    const member = members.at(-1)!;
    const declared = outside.members.get(key)?.at(-1);
    // Tactics and abbreviations come from the signature alone.
    if (member.definition.kind === 'tactic' || member.definition.kind === 'abbreviation') continue;
    // A link must not lead behind the seal to another module. A signature with makers may declare any name.
    if (!isOwn(member) || (!declared && outside.makers.length === 0)) continue;
    if (declared) member.definition.signature = declared.definition;
    const sealed = declared?.inside && member.inside ? seal(member.inside, declared.inside, opening) : member.inside;
    outside.members.set(key, [{ ...member, owner: outside, inside: sealed }]);
  }
  return outside;
}
