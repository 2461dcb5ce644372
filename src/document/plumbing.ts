import type { Definition } from '../links/types.js';
import { lastPart, qualifierOf, qualify } from '../syntax/names.js';

const scheme = /^(.+)_(?:rect|ind|rec|sind)$/;
const byCoq = /_(?:subproof|subterm)\d*(?:_|$)|_obligation(?:_\d+)?$|(?:^|\.)(?:Private_|internal_)/;
const byHierarchyBuilder =
  /__(?:canonical|to)__|_unnamed_|__ELIM|(?:^|\.)(?:phant_|Builders_\d|identity_builder|(?:EtaAndMixin)?Exports\b)/;

/**
 * Whether a name is machinery that nobody looks up: an induction scheme, an obligation, a subproof, or a part of a
 * structure of Hierarchy Builder's. No name that its own file writes is. `command` is the text of the sentence that made it.
 */
export function isPlumbing(
  { name, generated }: Pick<Definition, 'name' | 'generated'>,
  command: string,
  isInductive: (name: string) => boolean,
): boolean {
  if (!generated) return false;
  const label = lastPart(name);
  const stem = scheme.exec(label)?.[1];
  if (byCoq.test(name) || byHierarchyBuilder.test(name)) return true;
  if (stem !== undefined && isInductive(qualify(qualifierOf(name), stem))) return true;
  const module = lastPart(qualifierOf(name));
  const isInStructure = module !== '' && /\bHB\.\w/.test(command) && command.split(/[^\w']+/).includes(module);
  return isInStructure && label !== 'type' && label !== 'sort';
}
