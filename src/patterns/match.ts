// Matches patterns against the nodes of one library.
import type { Globals } from './globals.js';
import type { Graph } from './graph.js';
import { cached, Problem } from './helpers.js';
import { isLeaf, Kind } from './packed.js';
import type { Pattern } from './types.js';

export interface Matching {
  globals: Globals;
  /** The nodes that are coercions. */
  coercions: (graph: Graph) => ReadonlySet<number>;
  /** Whether any arguments may be the implicit ones, not only the first. */
  anyPosition: boolean;
  /** The work that one query may still do. */
  budget: { steps: number };
}

/** The rest of a match. If it fails, the part before it tries its other ways. */
type Rest = () => boolean;
type GlobalPattern = Pattern & { kind: 'global' };

const done: Rest = () => true;
const none: ReadonlySet<number> = new Set();

export class Matcher {
  private readonly values = new Map<string, number>();
  private readonly possible = new Map<Pattern, boolean>();
  private readonly coercions: ReadonlySet<number>;

  constructor(
    private readonly graph: Graph,
    private readonly matching: Matching,
  ) {
    this.coercions = matching.coercions(graph);
  }

  /** False if the library lacks a global that the pattern needs. */
  isPossible(pattern: Pattern): boolean {
    return cached(this.possible, pattern, () => {
      const all = (parts: Pattern[]) => parts.every((part) => this.isPossible(part));
      if (pattern.kind === 'either') return pattern.choices.some((choice) => this.isPossible(choice));
      if (pattern.kind === 'global') return this.nodesOf(pattern).size > 0 && all(pattern.args);
      if (pattern.kind === 'apply') return all([pattern.head, pattern.arg]);
      if (pattern.kind === 'other') return all(pattern.subterms);
      return 'body' in pattern ? all([pattern.type, pattern.body]) : true;
    });
  }

  /** For each node, 1 if the pattern matches it or a part of it. */
  containing(pattern: Pattern): Uint8Array {
    const { kinds, lefts, rights, heads } = this.graph;
    const found = new Uint8Array(kinds.length);
    const starts = new Uint8Array(kinds.length);
    this.markHeads(pattern, starts, new Set());
    for (let node = 0; node < kinds.length; node++) {
      const isInPart = !isLeaf(kinds[node]!) && (found[lefts[node]!] || found[rights[node]!]);
      if (isInPart || (starts[heads[node]!] && this.match(pattern, node, done))) found[node] = 1;
    }
    return found;
  }

  /** Whether the pattern matches the node, or the beginning of its application. */
  matchesHead(pattern: Pattern, node: number): boolean {
    const { kinds, lefts, rights } = this.graph;
    for (let part = node; !this.match(pattern, part, done); part = lefts[part]!) {
      if (kinds[part] !== Kind.apply) return this.isCoerced(node) && this.matchesHead(pattern, rights[node]!);
    }
    return true;
  }

  /** Marks the heads of the nodes that are worth trying. */
  private markHeads(pattern: Pattern, marks: Uint8Array, seen: Set<Pattern>): void {
    if (seen.has(pattern) || !this.isPossible(pattern)) return;
    seen.add(pattern);
    if (pattern.kind === 'either') for (const choice of pattern.choices) this.markHeads(choice, marks, seen);
    else if (pattern.kind === 'global')
      for (const node of [...this.nodesOf(pattern), ...this.coercions]) marks[node] = 1;
    else if (pattern.kind === 'apply' || pattern.kind === 'hole' || pattern.kind === 'same') marks.fill(1);
    else {
      const wanted = pattern.kind === 'other' ? Kind.label : Kind[pattern.kind];
      this.graph.kinds.forEach((kind, node) => kind === wanted && (marks[node] = 1));
    }
  }

  private nodesOf({ name }: GlobalPattern): ReadonlySet<number> {
    return this.matching.globals.occurrences(name).get(this.graph) ?? none;
  }

  private isCoerced(node: number): boolean {
    return this.graph.kinds[node] === Kind.apply && this.coercions.has(this.graph.heads[node]!);
  }

  private labelOf(node: number): string | undefined {
    const { kinds, heads, lefts, types } = this.graph;
    return kinds[heads[node]!] === Kind.label ? types.texts[lefts[heads[node]!]!] : undefined;
  }

  private argumentsOf(node: number): number[] {
    const { arities, lefts, rights } = this.graph;
    const args = new Array<number>(arities[node]!);
    for (let at = args.length - 1, part = node; at >= 0; at--, part = lefts[part]!) args[at] = rights[part]!;
    return args;
  }

  private spend(): void {
    if (this.matching.budget.steps-- < 0) throw new Problem('The pattern can match in too many ways. Make it simpler.');
  }

  /** Nobody writes coercions or casts, so the pattern may match what is inside one. */
  private match(pattern: Pattern, node: number, rest: Rest): boolean {
    this.spend();
    if (pattern.kind === 'hole') return rest();
    if (pattern.kind === 'either') return pattern.choices.some((choice) => this.match(choice, node, rest));
    if (this.matchExactly(pattern, node, rest)) return true;
    if (pattern.kind === 'same' && !pattern.onlyVariable && !this.values.has(pattern.name)) return false;
    const { kinds, lefts, rights, arities } = this.graph;
    if (this.isCoerced(node)) return this.match(pattern, rights[node]!, rest);
    const isCast = kinds[node] === Kind.extend && arities[node] === 2 && this.labelOf(node) === 'cast';
    return isCast && this.match(pattern, rights[lefts[node]!]!, rest);
  }

  private matchExactly(pattern: Exclude<Pattern, { kind: 'hole' | 'either' }>, node: number, rest: Rest): boolean {
    const { kinds, lefts, rights, arities } = this.graph;
    switch (pattern.kind) {
      case 'same': {
        if (pattern.onlyVariable && kinds[node] !== Kind.variable) return false;
        if (this.values.has(pattern.name)) return this.values.get(pattern.name) === node && rest();
        this.values.set(pattern.name, node);
        const isMatch = rest();
        this.values.delete(pattern.name);
        return isMatch;
      }
      case 'global':
        return this.matchGlobal(pattern, node, rest);
      case 'apply':
        return (
          kinds[node] === Kind.apply && this.matchAll([pattern.head, pattern.arg], [lefts[node]!, rights[node]!], rest)
        );
      case 'other': {
        if (kinds[node] === Kind.apply || arities[node] !== pattern.subterms.length) return false;
        const isAlike = this.labelOf(node)?.split(' ')[0] === pattern.label.split(' ')[0];
        return isAlike && this.matchAll(pattern.subterms, this.argumentsOf(node), rest);
      }
      default:
        if (kinds[node] !== Kind[pattern.kind]) return false;
        return this.matchAll([pattern.type, pattern.body], [lefts[node]!, rights[node]!], rest);
    }
  }

  private matchGlobal(pattern: GlobalPattern, node: number, rest: Rest): boolean {
    const { kinds, lefts, rights, heads, arities, whole, types } = this.graph;
    const { args } = pattern;
    const head = heads[node]!;
    if (!this.nodesOf(pattern).has(head)) {
      // The function of an application may be coerced, with only some of its arguments inside the coercion.
      if (args.length === 0 || !this.isCoerced(node) || !this.isCoerced(lefts[node]!)) return false;
      const shorter = { ...pattern, args: args.slice(0, -1) };
      return this.matchAll([shorter, args[args.length - 1]!], [lefts[node]!, rights[node]!], rest);
    }
    const leftOut = arities[node]! - args.length;
    if (pattern.explicit || kinds[head] !== Kind.explicit) {
      return leftOut === 0 && this.matchAll(args, this.argumentsOf(node), rest);
    }
    if (args.length === 0) return rest();
    if (leftOut <= 0) return false;
    if (this.matching.anyPosition) return this.matchSome(args, this.argumentsOf(node), rest);
    // Which arguments are implicit is not known. Mostly they are the first, and the pattern gives all the others.
    const isComplete = whole[node] || arities[node] === this.matching.globals.usualArity(types.texts[lefts[head]!]!);
    return Boolean(isComplete) && this.matchAll(args, this.argumentsOf(node).slice(leftOut), rest);
  }

  private matchAll(patterns: Pattern[], nodes: number[], rest: Rest, at = 0): boolean {
    if (at === patterns.length) return rest();
    return this.match(patterns[at]!, nodes[at]!, () => this.matchAll(patterns, nodes, rest, at + 1));
  }

  /** Matches the patterns, in order, with some of the nodes. The last pattern takes the last node. */
  private matchSome([first, ...others]: Pattern[], nodes: number[], rest: Rest): boolean {
    if (others.length === 0) return this.match(first!, nodes[nodes.length - 1]!, rest);
    // A hole loses nothing by taking the first node.
    const candidates = nodes.slice(0, first!.kind === 'hole' ? 1 : nodes.length - others.length);
    return candidates.some((node, at) =>
      this.match(first!, node, () => this.matchSome(others, nodes.slice(at + 1), rest)),
    );
  }
}
