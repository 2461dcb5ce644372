// A library's packed types, spread out for matching.
import { isLeaf, Kind, nodeAt } from './packed.js';
import type { SearchedLibrary } from './types.js';

/** Each array has a number for each node. */
export interface Graph extends SearchedLibrary {
  kinds: Uint8Array;
  lefts: Int32Array;
  rights: Int32Array;
  /** The function of an application, or the label of another term; otherwise the node itself. */
  heads: Int32Array;
  /** How many arguments or subterms follow the head. */
  arities: Int32Array;
  /** 1 unless the node occurs only as the beginning of a longer application. */
  whole: Uint8Array;
  /** The number of leaves, written out. */
  sizes: Float32Array;
  /** The nodes that are globals. */
  globals: { node: number; name: string }[];
}

export function graphOf(library: SearchedLibrary): Graph {
  const { types } = library;
  const count = types.nodes.length / 2;
  const kinds = new Uint8Array(count);
  const whole = new Uint8Array(count);
  const lefts = new Int32Array(count);
  const rights = new Int32Array(count);
  const heads = new Int32Array(count);
  const arities = new Int32Array(count);
  const sizes = new Float32Array(count);
  const globals: Graph['globals'] = [];
  for (let node = 0; node < count; node++) {
    const { kind, left, right } = nodeAt(types, node);
    const isChain = kind === Kind.apply || kind === Kind.extend;
    kinds[node] = kind;
    lefts[node] = left;
    rights[node] = right;
    heads[node] = isChain ? heads[left]! : node;
    arities[node] = isChain ? arities[left]! + 1 : 0;
    sizes[node] = isLeaf(kind) ? 1 : sizes[left]! + sizes[right]!;
    if (kind === Kind.global || kind === Kind.explicit) globals.push({ node, name: types.texts[left]! });
    if (isLeaf(kind)) continue;
    whole[right] = 1;
    if (!isChain) whole[left] = 1;
  }
  for (const root of types.roots) whole[root] = 1;
  return { ...library, kinds, lefts, rights, heads, arities, whole, sizes, globals };
}
