import { append } from '../source/group.js';
import { inductives } from '../syntax/keywords.js';
import { lastPart, qualifierOf, qualify } from '../syntax/names.js';
import type { Scope } from '../syntax/outline.js';
import type { ModuleHeader, Statement } from './declarations.js';
import { isModuleKind } from './kinds.js';
import {
  memberKey,
  moduleAround,
  namespaceOf,
  newNamespace,
  type FileModel,
  type Import,
  type Member,
  type Namespace,
  type Outside,
} from './model.js';
import { libraryNamed, modulesCalled, submodule, type Libraries, type Place } from './scoping.js';
import type { Definition, ImportedModule, ModuleName, Space } from './types.js';

/** A statement that is being read, and the libraries whose namespaces are complete. */
interface Reading extends Searching {
  statement: Statement;
}

type Searching = Place & { libraries: Libraries };

/** Goes through a file's statements, and fills its scopes and namespaces. */
export function buildNamespaces(file: FileModel, libraries: Libraries): void {
  const signatures = new Map<number, Namespace | undefined>();
  for (const statement of file.statements.values()) {
    const { index, opens, ends, module, includes } = statement;
    const scope = file.scopes.get(statement.scope)!;
    const reading: Reading = { file, scope, offset: statement.start, statement, libraries };
    if (opens || module) {
      const { kind, name } = opens ?? { kind: 'module', name: module!.name };
      file.scopes.set(index, { kind, name, parent: scope, open: index, close: undefined });
    }

    if (ends !== undefined) closeScope(reading, file.scopes.get(ends)!, signatures.get(ends));
    else if (module) signatures.set(index, declareModule(reading, module));
    else if (opens?.definition !== undefined) {
      const own = file.definitions[opens.definition]!;
      file.namespaces.set(file.scopes.get(index)!, newNamespace(file, own.name, own));
    } else if (includes) {
      for (const name of includes) include(reading, moduleAround(file, scope), name);
    } else {
      for (const member of statement.members ?? []) addMember(reading, file.definitions[member]!);
      for (const imported of statement.imports ?? []) addImport(reading, imported, statement.end);
      if (statement.keyword === 'Context') namespaceOf(file, scope).contexts.push(statement);
      if (statement.generates) moduleAround(file, scope).makers.push(statement);
    }
  }
  file.complete = true;
}

function addMember({ file, scope, statement }: Reading, definition: Definition): void {
  const { kind, name } = definition;
  const { keyword } = statement;
  if (kind === 'notation') append(file.notations, name, definition);
  if (kind === 'notation' || kind === 'binder' || kind === 'section') return;
  const space = spaceOf(statement, definition);
  const endsWithSection = kind === 'variable' || kind === 'tactic' || kind === 'abbreviation';
  const owner = endsWithSection ? namespaceOf(file, scope) : moduleAround(file, scope);
  const isGlobalTerm = space === 'term' && !(endsWithSection && scope.kind === 'section');
  if (isGlobalTerm) file.terms.set(name, definition);
  // Only the `where` clause of these can mention the name before it is complete.
  const isRecursive = inductives.has(keyword) || keyword.endsWith('Fixpoint') || kind === 'tactic';
  const since = isRecursive ? statement.start : (statement.provedAt ?? statement.end);
  const member: Member = { definition, file, owner, statement, since, local: statement.isLocal ?? false };
  if (space === 'module') member.inside = newNamespace(file, name, definition);
  // A plugin can define names inside a module of its own making.
  if (isGlobalTerm && qualifierOf(name) !== owner.path) return;
  append(owner.members, memberKey(space, lastPart(name)), member);
}

function spaceOf({ keyword }: Statement, { kind, ltac2 }: Definition): Space {
  if (kind !== 'tactic') return isModuleKind(kind) ? 'module' : 'term';
  return keyword === 'Tactic Notation' ? 'tactic-notation' : (ltac2 ?? 'ltac');
}

/** Adds an import to the place's scope. */
export function addImport(reading: Searching, imported: ImportedModule, since: number): void {
  const { file, scope, libraries } = reading;
  const { opens, only, cited, text } = imported;
  if (!opens) return;
  const found = imported.required ? requiredLibrary(imported, libraries)?.root : findModule(reading, imported);
  const terms = { since, exports: opens === 'Export', only: only && new Set(only) };
  const { imports } = namespaceOf(file, scope);
  if (found && isComplete(reading, found)) imports.push({ module: found, ...terms });
  else {
    // It may be a submodule of one that this file has taken from outside.
    const copy = cited?.library === file.library ? newNamespace(file, cited.path) : undefined;
    imports.push({ module: emptyModule(file), ...terms, outside: { library: '', path: text, ...cited, copy } });
  }
}

const emptyModules = new WeakMap<FileModel, Namespace>();

/** Stands in a file's imports for each module that the project does not define. */
function emptyModule(file: FileModel): Namespace {
  if (!emptyModules.has(file)) emptyModules.set(file, newNamespace(file, '?'));
  return emptyModules.get(file)!;
}

/** Coq imports and includes only finished modules. Holding to that keeps wrong sources from making a cycle. */
function isComplete({ file, scope }: Place, module: Namespace): boolean {
  if (module.file !== file) return module.file.complete;
  for (let at: Scope | undefined = scope; at; at = at.parent) if (namespaceOf(file, at) === module) return false;
  return true;
}

/** The project's library that a name in a `Require` means. */
export function requiredLibrary({ text, from, cited }: ImportedModule, libraries: Libraries): FileModel | undefined {
  if (cited) return libraryNamed(libraries, cited.library);
  const exact = libraryNamed(libraries, qualify(from ?? '', text));
  const others = exact ? [] : libraries.get(text)?.filter(({ library }) => !from || library.startsWith(`${from}.`));
  return exact ?? (others?.length === 1 ? others[0] : undefined);
}

/** The module that a name means; undefined if it is not of the project. */
function findModule(reading: Searching, { text, cited }: ModuleName): Namespace | undefined {
  const { file, libraries } = reading;
  const module =
    cited && cited.library !== file.library
      ? submodule(libraryNamed(libraries, cited.library)?.root, cited.path)
      : modulesCalled(reading, text, libraries).find((module) => isComplete(reading, module));
  return module && isComplete(reading, module) ? module : undefined;
}

/** Gives `module` the members of the one that is named. */
function include(reading: Reading, module: Namespace, name: ModuleName | undefined): void {
  takeOver(module, name && findModule(reading, name), reading.statement, name);
}

/** Gives `module` the members of `source`, or notes that `statement` gives it the unknown ones of `name`. */
function takeOver(module: Namespace, source: Namespace | undefined, statement: Statement, name?: ModuleName): void {
  if ((!source || source.makers.length > 0) && module.makers.at(-1) !== statement) module.makers.push(statement);
  const since = statement.end;
  if (!source) {
    const outside = { library: '', path: '', ...name?.cited, copy: module };
    module.imports.push({ module: emptyModule(module.file), since, exports: true, only: undefined, outside });
  }
  for (const [key, members] of source?.members ?? []) {
    const present = module.members.get(key) ?? [];
    share(members[0]?.inside);
    const added = members.filter((member) => !present.some(({ definition }) => definition === member.definition));
    module.members.set(key, [...present, ...added.map((member) => ({ ...member, owner: module, statement, since }))]);
  }
  for (const imported of source?.imports ?? []) {
    const { exports, outside: old } = imported;
    const outside = old && old.copy === source ? { ...old, copy: module } : old;
    const isSame = (other: Import): boolean =>
      other.exports && (outside ? isSameOutside(outside, other.outside) : other.module === imported.module);
    if (exports && !module.imports.some(isSame)) module.imports.push({ ...imported, since, outside });
  }
}

const isSameOutside = (one: Outside, other: Outside | undefined): boolean =>
  one.library === other?.library && one.path === other.path && one.copy === other.copy;

function share(module: Namespace | undefined): void {
  if (!module || module.shared) return;
  module.shared = true;
  for (const [member] of module.members.values()) share(member?.inside);
}

/** Opens the module or, if it has no `End`, declares it whole. Returns the signature that seals it. */
function declareModule(reading: Reading, header: ModuleHeader): Namespace | undefined {
  const { file, statement } = reading;
  const definition = file.definitions[header.definition]!;
  const inside = newNamespace(file, definition.name, definition);
  const scope = file.scopes.get(statement.index)!;
  file.namespaces.set(scope, inside);
  file.hasModules = true;
  const within = { ...reading, scope };

  for (const { definition: index, type, imported } of header.parameters) {
    const parameter = file.definitions[index]!;
    const module = newNamespace(file, parameter.label, parameter);
    include(within, module, type);
    const since = statement.start;
    const member = { definition: parameter, file, owner: inside, statement, since, local: true, inside: module };
    inside.parameters.set(memberKey('module', parameter.label), member);
    if (imported) inside.imports.push({ module, since, exports: false, only: undefined });
  }
  const signature = header.sealedBy && findModule(within, header.sealedBy);
  if (!statement.opens) {
    for (const name of header.body) include(within, inside, name);
    if (header.body.length === 0 && !signature) inside.makers.push(statement);
    addModule(reading, statement, inside, signature);
  }
  return signature;
}

function closeScope(reading: Reading, scope: Scope, signature: Namespace | undefined): void {
  const inside = reading.file.namespaces.get(scope);
  if (inside && scope.kind !== 'section')
    addModule(reading, reading.file.statements.get(scope.open)!, inside, signature);
}

function addModule(reading: Reading, opening: Statement, inside: Namespace, signature: Namespace | undefined): void {
  const { file, scope } = reading;
  const { opens, sealedBy, name } = opening.module!;
  const outside = sealedBy ? seal(inside, signature, opening) : inside;
  const owner = namespaceOf(file, scope);
  const since = reading.statement.end;
  const member = {
    definition: inside.definition!,
    file,
    owner,
    statement: opening,
    since,
    local: false,
    inside: outside,
  };
  owner.members.set(memberKey('module', name), [member]);
  if (opens) owner.imports.push({ module: outside, since, exports: opens === 'Export', only: undefined });
}

/** How a module looks through a signature. Its own declarations learn where the signature has them. */
function seal(inside: Namespace, signature: Namespace | undefined, opening: Statement): Namespace {
  const outside = newNamespace(inside.file, inside.path, inside.definition);
  takeOver(outside, signature, opening, opening.module!.sealedBy);
  // A signature from outside declares no term that the module does not define.
  if (!signature && inside.makers.length === 0) outside.imports.length = 0;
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
