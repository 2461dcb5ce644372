import { lastPart, qualifierOf, qualify } from '../syntax/names.js';
import { enclosing, modulePath, type Scope } from '../syntax/outline.js';
import type { Statement } from './declarations.js';
import { anchorAt, derivedName, findMaker } from './generated.js';
import { isModuleKind } from './kinds.js';
import { memberKey, moduleAround, namespaceOf, type FileModel, type Member, type Namespace } from './model.js';
import { membersCalled, modulesCalled, type Libraries, type Place } from './scoping.js';
import { copyHas, termRivals } from './shadowing.js';
import { standardModules } from './standard.js';
import type { Definition, SymbolKind } from './types.js';

/* From the name that a glob cites to the project's definition that it means. */

/** Where a path leads from a module. */
interface Descent {
  /** The last module on the path that is known, and the rest of the path. */
  module: Namespace;
  rest: string;
  /** The sentence that took the first submodule on the path over from elsewhere, if one did. */
  takenBy: Statement | undefined;
}

function descend(module: Namespace, path: string): Descent {
  const parts = path ? path.split('.') : [];
  let takenBy: Statement | undefined;
  let depth = 0;
  for (; depth < parts.length; depth++) {
    const member = module.members.get(memberKey('module', parts[depth]!))?.[0];
    if (!member?.inside) break;
    const isOwn = member.inside.file === module.file && member.inside.path === qualify(module.path, parts[depth]!);
    if (!isOwn) takenBy ??= member.statement;
    module = member.inside;
  }
  return { module, rest: parts.slice(depth).join('.'), takenBy };
}

/** What a name means, with its path from `start`: a library, or a functor's parameter. */
export function findByPath(start: Namespace, name: string, kind: SymbolKind): Definition | undefined {
  const { file } = start;
  const isModule = isModuleKind(kind);
  const known = start === file.root && !isModule ? file.terms.get(name) : undefined;
  if (known && !known.generated) return known;
  const { module, rest, takenBy } = descend(start, qualifierOf(name));
  const label = lastPart(name);
  const member = rest ? undefined : module.members.get(memberKey(isModule ? 'module' : 'term', label))?.at(-1);
  if (!member) return known ?? generatedIn(module, qualify(rest, label), kind, Infinity);
  // The link goes to the written declaration. The cited name gets an anchor too, for the index and for other sites.
  if (start === file.root && !isModule) anchorAt(file, takenBy ?? member.statement, name, member.definition.kind);
  return member.definition;
}

/** The same for a full name that Coq gives inside the file, of which the open sections are a part. */
export function findByOwnFullName(file: FileModel, name: string, kind: SymbolKind): Definition | undefined {
  const [path, label] = [qualifierOf(name), lastPart(name)];
  const hasPath = (scope: Scope): boolean =>
    scope.name === lastPart(path) &&
    enclosing(scope)
      .map((each) => each.name)
      .join('.') === path;
  const sections = [...file.scopes.values()].filter((scope) => scope.kind === 'section' && hasPath(scope));
  if (!sections[0]) return findByPath(file.root, name, kind);
  if (kind !== 'abbreviation') return findByPath(file.root, [...modulePath(sections[0]), label].join('.'), kind);
  // An abbreviation ends with its section, so another section of that name may have one too.
  const [only, rival] = sections.flatMap((section) => namespaceOf(file, section).members.get(label) ?? []);
  return rival ? undefined : only?.definition;
}

/** A name that the module has although no line of the glob defines it. */
function generatedIn(
  module: Namespace,
  name: string,
  kind: SymbolKind,
  offset: number,
  certain = false,
): Definition | undefined {
  const derived = derivedName(name, kind, (stem) => module.members.get(stem)?.at(-1));
  const maker = derived ? undefined : findMaker(module, name.split('.')[0]!, offset, certain);
  if (!maker) return derived;
  // The members of a parameter have no name outside the functor.
  if (module.definition?.kind === 'binder') return module.definition;
  return anchorAt(module.file, maker, qualify(module.path, name), kind);
}

/**
 * What a reference to its own file means. The glob gives `path` in full only for a name outside the current module.
 * For any name in or below that module it gives the module's own path, and then the written name must decide.
 */
export function findInOwnFile(
  place: Place,
  { path, written, kind }: { path: string; written: string; kind: SymbolKind },
  libraries: Libraries,
): Definition | undefined {
  const { file, scope, offset } = place;
  const label = lastPart(written);
  if (path !== moduleAround(file, scope).path) return findFromOutside(place, qualify(path, label), kind);
  const plain = plainTerm(file, label, kind);
  if (plain) return plain;

  const isBelow = (module: Namespace): boolean =>
    module.file === file && !isInParameter(module) && (!path || `${module.path}.`.startsWith(`${path}.`));
  const find = (name: string): Member | undefined => {
    const members = membersCalled(place, 'term', qualify(qualifierOf(written), name), libraries).filter(
      ({ definition }) => definition.kind !== 'variable' && (name !== label || fits(definition.kind, kind)),
    );
    return members.find(({ owner }) => owner.shared || isBelow(owner));
  };
  const member = find(label);
  if (member) return unlessCopyHides(member, place, { written, kind }, isBelow, libraries);
  const derived = derivedName(label, kind, find);
  if (derived) return derived;

  const modules = written === label ? openModules(place).filter(isBelow) : qualifiedModules(place, written, libraries);
  const rest = (module: Namespace): string => qualify(restOfQualifier(module, written), label);
  for (const module of modules) {
    const definition = generatedIn(module, rest(module), kind, offset, true);
    if (definition) return definition;
  }
  const candidates = modules.filter((module) => findMaker(module, label, offset, false));
  const [only] = written === label && candidates.length > 1 ? [] : candidates;
  if (only) return generatedIn(only, rest(only), kind, offset);
  return written === label ? file.terms.get(qualify(path, label)) : undefined;
}

/**
 * After `Module N := Nat` and `Import N`, the glob cites `N.succ` just as it does an earlier `succ` of the file. Only
 * Coq's list of names, or else the kind that is cited, can tell which it is.
 */
function unlessCopyHides(
  member: Member,
  place: Place,
  { written, kind }: { written: string; kind: SymbolKind },
  isBelow: (module: Namespace) => boolean,
  libraries: Libraries,
): Definition | undefined {
  const { definition } = member;
  // Of a qualified name, it is the first module that may be hidden.
  const [first = '', ...rest] = written.split('.');
  const visible = rest.length > 0 ? membersCalled(place, 'module', first, libraries)[0] : member;
  if (!visible || (rest.length > 0 && !standardModules.has(first))) return definition;
  const copies = termRivals(visible, place, written).flatMap(({ copy }) => (copy && isBelow(copy) ? copy : []));
  const [latest] = copies;
  if (!latest) return definition;
  const isTheirs = copyHas(latest, written) ?? (new Set(copies).size === 1 && isOtherKind(definition.kind, kind));
  return isTheirs ? generatedIn(latest, written, kind, place.offset) : undefined;
}

/** A lemma can be cited as a definition. */
function isOtherKind(declared: SymbolKind, cited: SymbolKind): boolean {
  const plain: SymbolKind[] = ['definition', 'lemma', 'inductive', 'constructor'];
  const isLemma = declared === 'lemma' && cited === 'definition';
  return declared !== cited && plain.includes(declared) && plain.includes(cited) && !isLemma;
}

/** In a file without modules, a name that the file itself declares can mean only that. */
export function plainTerm({ hasModules, terms }: FileModel, label: string, kind: SymbolKind): Definition | undefined {
  const term = hasModules || kind === 'abbreviation' ? undefined : terms.get(label);
  return term && !term.generated && fits(term.kind, kind) ? term : undefined;
}

const isInParameter = ({ definition }: Namespace): boolean => definition?.kind === 'binder';

/** A constructor, an inductive type and an abbreviation are cited as nothing else. */
function fits(declared: SymbolKind, cited: SymbolKind): boolean {
  if (declared === 'abbreviation' || cited === 'abbreviation') return declared === cited;
  return declared !== 'constructor' || cited === 'constructor';
}

/** A name whose path starts at the file, or at a parameter of a functor around the place. */
export function findFromOutside(place: Place, name: string, kind: SymbolKind): Definition | undefined {
  const { file } = place;
  const [first, ...others] = name.split('.');
  for (let at: Scope | undefined = place.scope; at; at = at.parent) {
    const open = namespaceOf(file, at);
    const parameter = open.parameters.get(memberKey('module', first!));
    if (parameter && others.length > 0) return findByPath(parameter.inside!, others.join('.'), kind);
    if (parameter && isModuleKind(kind)) return parameter.definition;
  }
  return findByPath(file.root, name, kind);
}

/** The current module, and those that are imported at the place. */
function openModules({ file, scope, offset }: Place): Namespace[] {
  const modules = new Set([moduleAround(file, scope)]);
  for (let at: Scope | undefined = scope; at; at = at.parent) {
    for (const { module, since } of namespaceOf(file, at).imports) if (since <= offset) modules.add(module);
  }
  for (const { imports, file: owner } of modules) {
    if (owner === file)
      for (const { module, exports, since } of imports) if (exports && since <= offset) modules.add(module);
  }
  return [...modules];
}

/** The modules of this file that the qualifier means, or else the longest start of it that is known. */
function qualifiedModules(place: Place, written: string, libraries: Libraries): Namespace[] {
  for (let qualifier = qualifierOf(written); qualifier; qualifier = qualifierOf(qualifier)) {
    const modules = modulesCalled(place, qualifier, libraries);
    if (modules.length > 0) return modules;
  }
  return openModules(place).filter(({ file }) => file === place.file);
}

/** What the written qualifier has after the module's own name. */
function restOfQualifier(module: Namespace, written: string): string {
  const parts = written.split('.').slice(0, -1);
  return parts.slice(parts.lastIndexOf(lastPart(module.path || module.file.library)) + 1).join('.');
}
