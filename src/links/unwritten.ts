import { lastPart, qualifierOf, qualify } from '../syntax/names.js';
import type { ListedName, Statement } from './declarations.js';
import { findMaker } from './generated.js';
import { define, memberKey, statementOf, type FileModel, type Member, type Namespace } from './model.js';
import type { Definition, SymbolKind } from './types.js';

/* The names that a client can write although their file does not: what `Include`, a functor, an alias or a plugin makes. */

/** A member that a module has from elsewhere, and the sentence of this file that gave it. */
interface Inherited {
  member: Member;
  maker: Statement;
}

/**
 * Gives each such name a definition, with its origin where the project has that. Coq's list says which there are; without
 * one, the project's modules do. To be called once anchors are named, so that no other name's anchor changes.
 */
export function defineUnwritten(file: FileModel): void {
  const { listed, hasModules, root } = file;
  if (!listed && !hasModules && root.makers.length === 0 && !hasIncludes(file)) return;
  const inherited = new Map<string, Inherited>();
  collectInherited(root, '', undefined, inherited);
  const byName = new Map(listed?.names.map((each) => [each.name, each]));
  const anchors = new Set(file.definitions.flatMap(({ name, aliases = [] }) => [name, ...aliases]));
  const add = (name: string, kind: SymbolKind, maker: Statement): Definition => {
    // Rocq's glob puts a scheme at the name of its type, which has held its anchor so far.
    const holder = anchors.has(name) ? stemOf(name, file) : undefined;
    const isHandedOver = holder?.aliases?.includes(name);
    if (isHandedOver) holder!.aliases = holder!.aliases!.filter((alias) => alias !== name);
    const anchor = anchors.has(name) && !isHandedOver ? `${name}-${kind}` : name;
    const definition = define(file, maker, { name: anchor, label: lastPart(name), kind });
    definition.isUncited = true;
    file.terms.set(name, definition);
    return definition;
  };

  [...inherited].forEach(([name, each], rank) => {
    const { library, name: written, kind } = each.member.definition;
    // Coq's list has no abbreviations.
    if (listed?.isWhole && !byName.has(name) && kind !== 'abbreviation') return;
    const definition = file.terms.get(name) ?? add(name, kind, each.maker);
    if (definition.generated)
      Object.assign(definition, { origin: { library, name: written }, rank, kind: kindOf(each, byName.get(name)) });
  });
  for (const each of byName.values()) {
    const known = file.terms.get(each.name);
    const maker = known ? undefined : makerOf(file, each);
    if (maker) add(each.name, each.kind, maker);
    else if (known && !known.generated) known.isOffered = true;
    else if (known && !known.origin && each.madeBy !== undefined) moveTo(known, file.statements.get(each.madeBy)!);
  }
}

/** A citation has had to guess which sentence made the name. */
function moveTo(definition: Definition, { index, start }: Statement): void {
  Object.assign(definition, { sentence: index, start, end: start });
}

/** A signature's `Axiom` or `Parameter` is no axiom in a module that implements it. */
function kindOf({ member: { file, definition }, maker }: Inherited, listed: ListedName | undefined): SymbolKind {
  if (listed?.kind === 'axiom') return 'axiom';
  const isImplemented = listed !== undefined || (maker.module?.sealedBy && maker.keyword !== 'Declare Module');
  if (definition.kind !== 'axiom' || !isImplemented) return definition.kind;
  return statementOf(file, definition).keyword.startsWith('Parameter') ? 'definition' : 'lemma';
}

const hasIncludes = ({ statements }: FileModel): boolean => [...statements.values()].some(({ includes }) => includes);

/** Goes through the modules that a client can look into, which functors and module types are not. */
function collectInherited(
  module: Namespace,
  path: string,
  takenBy: Statement | undefined,
  found: Map<string, Inherited>,
): void {
  for (const [key, members] of module.members) {
    const member = members.at(-1)!;
    const { definition, inside } = member;
    const isOwn = !takenBy && member.file === module.file && member.statement.index === definition.sentence;
    const maker = isOwn ? undefined : (takenBy ?? member.statement);
    if (!key.includes(' ')) {
      if (maker) found.set(qualify(path, key), { member, maker });
    } else if (inside && isConcrete(member)) collectInherited(inside, qualify(path, definition.label), maker, found);
  }
}

function isConcrete({ file, definition }: Member): boolean {
  return definition.kind === 'module' && !statementOf(file, definition).module?.parameters.length;
}

/** The sentence that made a name of which only Coq knows. */
function makerOf(file: FileModel, { name, madeBy }: ListedName): Statement | undefined {
  if (madeBy !== undefined) return file.statements.get(madeBy);
  let module = file.root;
  const parts = name.split('.');
  for (; parts.length > 1; parts.shift()) {
    const member = module.members.get(memberKey('module', parts[0]!))?.[0];
    if (!member?.inside) break;
    const { statement } = member;
    if (!statement.opens || statement.module?.sealedBy) return statement;
    module = member.inside;
  }
  const stem = parts.length === 1 ? stemOf(name, file) : undefined;
  const header = module.definition && statementOf(file, module.definition);
  return (
    (stem && statementOf(file, stem)) ??
    findMaker(module, parts[0]!, Infinity, false) ??
    module.makers.at(-1) ??
    header ??
    [...file.statements.values()].at(-1)
  );
}

const derivedFrom = /^(?:Build_(.+)|(.+?)(?:_func)?_(?:rect|ind|rec|sind|(?:obligation|subproof|subterm)\w*))$/;

/** The declaration after which Coq has named this one. */
function stemOf(name: string, file: FileModel): Definition | undefined {
  const [, record, other] = derivedFrom.exec(lastPart(name)) ?? [];
  const stem = record ?? other;
  return stem === undefined ? undefined : file.terms.get(qualify(qualifierOf(name), stem));
}
