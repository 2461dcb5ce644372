import type { Scope } from '../syntax/outline.js';
import { namespaceOf, type Member, type Namespace } from './model.js';
import { isUnknownModule } from './namespaces.js';
import type { Place } from './scoping.js';

/** Whether the names of a module that the project does not define came into scope after the member did. */
export function mayBeShadowed({ owner, since }: Member, { file, scope, offset }: Place): boolean {
  const scopes: Scope[] = [];
  for (let at: Scope | undefined = scope; at; at = at.parent) scopes.unshift(at);
  const open = scopes.map((each) => namespaceOf(file, each));
  const from = open.includes(owner) ? since : 0;
  // The latest is last.
  let pending = open.flatMap(({ imports }) => imports.filter((each) => from < each.since && each.since <= offset));
  const seen = new Set<Namespace>();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { module, only } = next;
    if (isUnknownModule(module)) return true;
    if (seen.has(module)) continue;
    seen.add(module);
    const exported = module.imports.filter(({ exports }) => exports);
    if (module === owner && !only) pending = exported.filter((each) => each.since > since);
    else pending.push(...exported);
  }
  return false;
}
