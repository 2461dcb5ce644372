// The types of one library as a graph in which equal subterms are one node, and a node comes after its children.
import { parseTerm, type Term } from './term.js';

export interface PackedTypes {
  /** The names of globals, and the labels of other terms. */
  texts: string[];
  /** Two numbers for each node: see `nodeAt`. */
  nodes: number[];
  /** The node of each type. */
  roots: number[];
}

/**
 * The first four are leaves, whose `left` is a text's index or a variable's level. The others have two children.
 * `apply` adds one argument to a function, and `extend` one subterm to a label.
 */
export const Kind = { global: 0, explicit: 1, label: 2, variable: 3, apply: 4, extend: 5, forall: 6, fun: 7 } as const;
const kindCount = 8;

export interface Node {
  kind: number;
  left: number;
  right: number;
}

export const isLeaf = (kind: number): boolean => kind < Kind.apply;

/** Children are stored by how far back they lie, which keeps the numbers short. */
export function nodeAt({ nodes }: PackedTypes, index: number): Node {
  const kind = nodes[2 * index]! % kindCount;
  const left = Math.floor(nodes[2 * index]! / kindCount);
  return isLeaf(kind) ? { kind, left, right: 0 } : { kind, left: index - left, right: index - nodes[2 * index + 1]! };
}

export const packTypes = (texts: readonly string[]): PackedTypes => pack(texts, parseTerm);

/** Only these types, in this order, and nothing that only the others mention. */
export const pickTypes = (packed: PackedTypes, indices: readonly number[]): PackedTypes =>
  pack(indices, (index) => typeAt(packed, index));

export const typeAt = (packed: PackedTypes, index: number): Term => termAt(packed, packed.roots[index]!);

function pack<Source>(sources: readonly Source[], termOf: (source: Source) => Term): PackedTypes {
  const nodes: number[] = [];
  const textIndices = new Map<string, number>();
  const nodeIndices = new Map<string, number>();

  function text(value: string): number {
    if (!textIndices.has(value)) textIndices.set(value, textIndices.size);
    return textIndices.get(value)!;
  }

  function node(kind: number, left: number, right = 0): number {
    const key = `${left * kindCount + kind} ${right}`;
    const known = nodeIndices.get(key);
    if (known !== undefined) return known;
    const index = nodeIndices.size;
    nodeIndices.set(key, index);
    if (isLeaf(kind)) nodes.push(left * kindCount + kind, 0);
    else nodes.push((index - left) * kindCount + kind, index - right);
    return index;
  }

  const chain = (kind: number, first: number, rest: Term[]) =>
    rest.reduce((left, term) => node(kind, left, add(term)), first);

  function add(term: Term): number {
    switch (term.kind) {
      case 'global':
        return node(term.explicit ? Kind.explicit : Kind.global, text(term.name));
      case 'variable':
        return node(Kind.variable, term.level);
      case 'application':
        return chain(Kind.apply, add(term.head), term.args);
      case 'other':
        return chain(Kind.extend, node(Kind.label, text(term.label)), term.subterms);
      default:
        return node(Kind[term.kind], add(term.type), add(term.body));
    }
  }

  const roots = sources.map((source) => add(termOf(source)));
  return { texts: [...textIndices.keys()], nodes, roots };
}

function termAt(packed: PackedTypes, index: number): Term {
  const { kind, left, right } = nodeAt(packed, index);
  if (kind === Kind.variable) return { kind: 'variable', level: left };
  if (kind === Kind.global || kind === Kind.explicit) {
    return { kind: 'global', name: packed.texts[left]!, explicit: kind === Kind.explicit };
  }
  if (kind === Kind.forall || kind === Kind.fun) {
    return { kind: kind === Kind.fun ? 'fun' : 'forall', type: termAt(packed, left), body: termAt(packed, right) };
  }
  const parts: Term[] = [];
  let first = index;
  for (let link = nodeAt(packed, first); link.kind === kind && !isLeaf(kind); link = nodeAt(packed, first)) {
    parts.push(termAt(packed, link.right));
    first = link.left;
  }
  parts.reverse();
  if (kind === Kind.apply) return { kind: 'application', head: termAt(packed, first), args: parts };
  return { kind: 'other', label: packed.texts[nodeAt(packed, first).left]!, subterms: parts };
}

export const appendTypes = (packed: PackedTypes, texts: readonly string[]): PackedTypes =>
  pack([...packed.roots.keys(), ...texts], (each) =>
    typeof each === 'string' ? parseTerm(each) : typeAt(packed, each),
  );
