/**
 * Puts each node after those that it depends on, and otherwise keeps the given order. Dependencies that are not among
 * `nodes` are ignored. `order` holds every node, those on a cycle too. `cycles` has one for each tangle of nodes: in it
 * each node depends on the next, and the last on the first.
 */
export function orderByDependencies<T>(
  nodes: readonly T[],
  dependenciesOf: (node: T) => readonly T[],
): { order: T[]; cycles: T[][] } {
  const unvisited = new Set(nodes);
  const order: T[] = [];
  const cycles: T[][] = [];
  const path: { node: T; dependencies: readonly T[]; next: number }[] = [];
  const depths = new Map<T, number>();
  // The depths on `path` of the nodes that are in a reported cycle, ascending. Cycles that share a node are one fault.
  const reported: number[] = [];

  const enter = (node: T): void => {
    if (!unvisited.delete(node)) return;
    depths.set(node, path.length);
    path.push({ node, dependencies: dependenciesOf(node), next: 0 });
  };

  for (const start of nodes) {
    enter(start);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      if (top.next === top.dependencies.length) {
        path.pop();
        if (reported.at(-1) === path.length) reported.pop();
        depths.delete(top.node);
        order.push(top.node);
        continue;
      }
      const dependency = top.dependencies[top.next++]!;
      const depth = depths.get(dependency);
      if (depth === undefined) enter(dependency);
      else if (depth > (reported.at(-1) ?? -1)) {
        cycles.push(path.slice(depth).map(({ node }) => node));
        for (let at = depth; at < path.length; at++) reported.push(at);
      }
    }
  }
  return { order, cycles };
}

/** The starting nodes and all that they depend on, directly or not. */
export function reachableFrom<T>(starts: Iterable<T>, dependenciesOf: (node: T) => Iterable<T>): Set<T> {
  const reached = new Set(starts);
  for (const node of reached) for (const dependency of dependenciesOf(node)) reached.add(dependency);
  return reached;
}
