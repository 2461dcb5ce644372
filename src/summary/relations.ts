import type { Related } from '../document/input.js';
import { isPlumbing } from '../document/plumbing.js';
import { targetKey } from '../document/tree.js';
import type { LinkedProject } from '../links/project.js';
import type { Definition, Found, SymbolKind, Target } from '../links/types.js';
import { append } from '../source/group.js';
import { memoise } from '../source/memoise.js';
import { endOfText } from '../source/position.js';
import { lastPart, qualifierOf } from '../syntax/names.js';
import type { Mention, StatedRelation } from './stated-relations.js';

/** A class or a structure, with those that each of its instances is one of too. */
export interface HierarchyNode extends Target {
  label: string;
  parents: Target[];
}

export interface Relations {
  /** By the library of the class, type or module type. */
  related: ReadonlyMap<string, Related[]>;
  hierarchy: HierarchyNode[];
}

/** What finding them needs of a project. */
export interface RelatedFiles {
  linked: LinkedProject;
  /** For each library, its file that clients see. */
  files: readonly { path: string; library: string; summary: { relations: StatedRelation[]; types: string[] } }[];
  /** Undefined unless the interface view shows it. */
  publicDefinition(target: Target): Definition | undefined;
}

const typeKinds = new Set<SymbolKind>(['inductive', 'record', 'class']);

export function findRelations({ linked, files, publicDefinition }: RelatedFiles): Relations {
  const types = new Set(
    files.flatMap(({ library, summary }) => summary.types.map((name) => targetKey({ library, name }))),
  );
  const isType = (found: Found): boolean => typeKinds.has(found.kind) || types.has(targetKey(found));
  const related = new Map<string, Related[]>();
  const parents = new Map<Definition, Set<Definition>>();
  const extend = (child: Definition | undefined, parent: Definition | undefined): void => {
    if (!child || !parent || child === parent) return;
    for (const node of [parent, child]) if (!parents.has(node)) parents.set(node, new Set());
    parents.get(child)!.add(parent);
  };

  for (const { path, library, summary } of files) {
    const find = finderIn(linked, path);
    const resolve = (mention: Mention | undefined): Definition | undefined => {
      const target = mention === undefined ? undefined : find(mention);
      return target && publicDefinition(target);
    };
    for (const stated of summary.relations) {
      const { relation } = stated;
      const subject =
        typeof stated.subject === 'string'
          ? publicDefinition({ library, name: stated.subject })
          : resolve(stated.subject);
      if (!subject) continue;
      const [of, given] = [resolve(stated.of), resolve(stated.given)];
      const on = stated.on.flatMap((each) => resolve(each) ?? []).filter(isType);
      if (relation === 'extension') {
        if (subject.kind === 'class' && of?.kind === 'class') extend(subject, of);
        continue;
      }
      if (relation === 'coercion' && isStructure(on[0]) && isStructure(of)) extend(on[0], of);
      const isGeneral = subject.kind === 'method' || stated.isGeneral;
      if (relation === 'instance' && given?.kind === 'class' && isGeneral) extend(given, of);

      const isMachinery = isPlumbing(subject, '', () => false);
      if (isMachinery && relation !== 'canonical') continue;
      for (const holder of new Set([...(of ? [of] : []), ...on])) {
        if (holder.label === 'axioms_') continue;
        // Nobody knows such a structure by its name, but by what it joins.
        const other = holder === of ? stated.on[0] : stated.of;
        const label = isMachinery && typeof other === 'string' ? labelOf(other) : subject.name.replace(/-.*/, '');
        const { library, name, kind } = subject;
        append(related, holder.library, { library, name, kind, relation, to: holder.name, label });
      }
    }
  }
  const targetOf = ({ library, name }: Target): Target => ({ library, name });
  const hierarchy = [...parents].map(([node, own]) => ({
    ...targetOf(node),
    label: labelOf(node.name),
    parents: [...own].map(targetOf),
  }));
  return { related, hierarchy };
}

/** Hierarchy Builder's structures are inductive types to Coq. Each has a record of its laws, which mirrors it. */
function isStructure(definition: Definition | undefined): boolean {
  if (!definition || /^(?:axioms_|class_of|mixin_of)$/.test(definition.label)) return false;
  const { kind, generated, label } = definition;
  return kind === 'record' || kind === 'class' || (generated && label === 'type');
}

/** A packed structure is called after its module. */
const labelOf = (name: string): string => (lastPart(name) === 'type' && lastPart(qualifierOf(name))) || name;

/** Makes a function that says what a file's mention means, if that is a definition of the project. */
function finderIn(linked: LinkedProject, path: string): (mention: Mention) => Target | undefined {
  const { definitions, meanings } = linked.files.get(path)!;
  const printed = memoise((name: string): Target | undefined => {
    const inScope = linked.lookupIn(path).named(-1, endOfText, 'term', name);
    if (inScope) return inScope.doubt === 'serious' ? undefined : inScope;
    // No scope has the modules that a plugin makes.
    return name.includes('.') ? linked.findAnywhere(name) : undefined;
  });
  return (mention) => {
    if (typeof mention === 'string') return printed(mention);
    return 'citation' in mention ? meanings[mention.citation]?.target : definitions[mention.definition];
  };
}
