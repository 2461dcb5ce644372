import { lastPart, qualify } from '../syntax/names.js';
import type { Scope } from '../syntax/outline.js';
import { namespaceOf, type Import, type Member, type Namespace, type Outside } from './model.js';
import { reexportsOf, type Place } from './scoping.js';
import { hasNoTerms, hasTactic, isStandardTactic } from './standard.js';

/* Whether a name of the project is hidden by one from outside, of which the project's sources do not tell. */

/** The modules from outside that came into scope after the member did, and may have its name. The latest is first. */
export function outsidersAfter({ owner, since, definition }: Member, { file, scope, offset }: Place): Outside[] {
  const scopes: Scope[] = [];
  for (let at: Scope | undefined = scope; at; at = at.parent) scopes.unshift(at);
  const open = scopes.map((each) => namespaceOf(file, each));
  const from = open.includes(owner) ? since : 0;
  const label = lastPart(definition.name).replace(/-.*/, '');
  const lets = ({ only }: Import): boolean => !only || only.has(label);
  // The latest is last.
  let pending = open.flatMap(({ imports }) => imports.filter((each) => from < each.since && each.since <= offset));
  const seen = new Set<Namespace>();
  const outsiders: Outside[] = [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { module, outside } = next;
    if (!lets(next)) continue;
    // A module cannot have one name twice.
    if (outside && outside.copy !== owner) outsiders.push(outside);
    if (outside || seen.has(module)) continue;
    seen.add(module);
    const exported = reexportsOf(module);
    if (module === owner) pending = next.only ? [] : exported.filter((each) => each.since > since);
    else pending.push(...exported);
  }
  return outsiders;
}

/** Whether a module that takes its members from outside has this one. Undefined unless Coq has listed them. */
export function copyHas({ file, path, definition }: Namespace, label: string): boolean | undefined {
  const { listed } = file;
  if (!listed || definition?.kind === 'binder') return undefined;
  const prefix = path && `${path}.`;
  if (listed.names.some(({ name }) => name === qualify(path, label))) return true;
  // The list leaves out whatever a client cannot name, such as a module inside a functor.
  const isListed = listed.names.some(({ name }) => name.startsWith(prefix) && !name.includes('.', prefix.length));
  return listed.isWhole && isListed ? false : undefined;
}

/** Those of `outsidersAfter` that may have a term called `label`. */
export function termRivals(member: Member, place: Place, label: string): Outside[] {
  return outsidersAfter(member, place).filter(
    (outside) => !hasNoTerms(outside) && !(outside.copy && copyHas(outside.copy, label) === false),
  );
}

/**
 * Nearly every file imports something from outside after something of the project. So a library of which nothing is
 * known counts only against a tactic that has a well-known name, or that the file has defined before importing it.
 */
export function isTacticHidden(member: Member, place: Place, name: string): boolean {
  const { pattern = [] } = member.statement;
  const isSuspect = isStandardTactic(name) || member.owner.file === place.file;
  if (!isSuspect || name.includes('.') || pattern.filter(({ keyword }) => keyword).length > 1) return false;
  return outsidersAfter(member, place).some((outside) => hasTactic(outside, name) ?? true);
}
