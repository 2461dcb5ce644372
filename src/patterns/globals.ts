// Which globals a name stands for. Coq prints the shortest name that is clear in each file, so one constant may be `map`
// in one library and `List.map` in the next, while `map` in a third is something else.
import { namesIn } from './expression.js';
import type { Graph } from './graph.js';
import { baseName, cached, commonest, endsWithName, groupBy, mayBeSame } from './helpers.js';
import { natSuccessor, natZero } from './numerals.js';
import type { Syntax } from './types.js';

/** A global as one library prints it. */
interface Mention {
  graph: Graph;
  node: number;
  name: string;
}

/** For each library that mentions a global, its nodes there. */
export type Occurrences = ReadonlyMap<Graph, ReadonlySet<number>>;

export class Globals {
  /** Both by the name without its modules. */
  private readonly mentions: Map<string, Mention[]>;
  private readonly definitions: Map<string, { graph: Graph; name: string }[]>;
  private readonly inNotations: ReadonlySet<string>;
  private readonly shortened: ReadonlySet<string>;
  private readonly arities = new Map<string, number>();
  private readonly found = new Map<string, Occurrences>();

  constructor(graphs: readonly Graph[], syntax: Syntax) {
    this.inNotations = new Set(syntax.notations.flatMap(({ body }) => namesIn(body)));
    this.shortened = new Set([...syntax.shortened, natZero, natSuccessor]);
    const byBaseName = <T extends { name: string }>(all: T[]) => groupBy(all, ({ name }) => baseName(name));
    this.mentions = byBaseName(graphs.flatMap((graph) => graph.globals.map((global) => ({ graph, ...global }))));
    this.definitions = byBaseName(graphs.flatMap((graph) => graph.names.map((name) => ({ graph, name }))));
    const counts = new Map<string, Map<number, number>>();
    for (const { globals, whole, heads, arities } of graphs) {
      const byNode = new Map(globals.map(({ node, name }) => [node, cached(counts, name, () => new Map())]));
      for (let node = 0; node < whole.length; node++) {
        const count = whole[node] ? byNode.get(heads[node]!) : undefined;
        count?.set(arities[node]!, (count.get(arities[node]!) ?? 0) + 1);
      }
    }
    for (const [name, count] of counts) this.arities.set(name, commonest(count) ?? 0);
  }

  /** The number of arguments that the global of this printed name most often has. */
  usualArity(name: string): number {
    return this.arities.get(name) ?? 0;
  }

  has(name: string): boolean {
    return this.occurrences(name).size > 0 || this.isDefined(name);
  }

  private isDefined(name: string): boolean {
    return (this.definitions.get(baseName(name)) ?? []).some((each) => endsWithName(fullName(each), name));
  }

  occurrences(name: string): Occurrences {
    return cached(this.found, name, () => {
      const all = this.mentions.get(baseName(name)) ?? [];
      const nodes = new Map<Graph, Set<number>>();
      for (const { graph, node } of name.includes('.') ? this.qualified(name, all) : this.bare(name, all)) {
        cached(nodes, graph, () => new Set()).add(node);
      }
      return nodes;
    });
  }

  /** The definitions that have this name within their libraries. */
  private topLevel(name: string): { graph: Graph; name: string }[] {
    return (this.definitions.get(baseName(name)) ?? []).filter((definition) => definition.name === name);
  }

  /** `Nat.add` is also `Init.Nat.add`. It is `add` too, except in a library where that is known to be another. */
  private qualified(name: string, all: Mention[]): Mention[] {
    const base = baseName(name);
    const candidates = all.filter((mention) => mayBeSame(mention.name, name));
    const spelledOut = new Set(candidates.filter((mention) => mention.name !== base).map(({ graph }) => graph));
    const owners = new Map(this.topLevel(base).map((definition) => [definition.graph, fullName(definition)]));
    const mayBeBare = this.mayBePrintedBare(name, all, spelledOut);
    return candidates.filter((mention) => {
      if (mention.name !== base) return true;
      const own = owners.get(mention.graph);
      return own === undefined ? mayBeBare && !spelledOut.has(mention.graph) : endsWithName(own, name);
    });
  }

  /** True for `List.map`, whose module is often imported, and false for `Z.le`, since `le` is another constant. */
  private mayBePrintedBare(name: string, all: Mention[], spelledOut: ReadonlySet<Graph>): boolean {
    const base = baseName(name);
    const owners = this.topLevel(base);
    if (owners.some((owner) => endsWithName(fullName(owner), name))) return true;
    // Each library prints its notations, so for their names the answer has been seen.
    if (this.shortened.has(name) || this.inNotations.has(name)) return this.shortened.has(name);
    if (owners.length > 0 && this.isDefined(name)) return false;
    if (owners.length === 0 && all.some((each) => each.name === base && spelledOut.has(each.graph))) return false;
    return !this.arities.has(name) || this.usualArity(name) === this.usualArity(base);
  }

  /** `map` is also `List.map`, if the site defines it so, or else if the two take equally many arguments. */
  private bare(name: string, all: Mention[]): Mention[] {
    const defined = this.topLevel(name).map(fullName);
    const printingBare = new Set(all.filter((mention) => mention.name === name).map(({ graph }) => graph));
    if (printingBare.size === 0 && defined.length === 0) return all;
    return all.filter((mention) => {
      if (mention.name === name) return true;
      if (defined.length > 0) return defined.some((full) => endsWithName(full, mention.name));
      return !printingBare.has(mention.graph) && this.usualArity(mention.name) === this.usualArity(name);
    });
  }
}

const fullName = ({ graph, name }: { graph: Graph; name: string }): string => `${graph.library}.${name}`;
