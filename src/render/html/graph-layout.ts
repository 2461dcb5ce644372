/** A graph without cycles. Nodes are numbered so that each comes after all that it needs. */
export type Needs = number[][];

export interface Point {
  column: number;
  y: number;
}

export interface Layout {
  nodes: Point[];
  /** `via` has a point in each column that the edge crosses. */
  edges: { from: number; to: number; via: Point[] }[];
  height: number;
}

/** A node, or a place where an edge crosses a column. */
interface Slot extends Point {
  height: number;
  before: Slot[];
  after: Slot[];
}

const crossingHeight = 7;
const sweeps = 8;
/** Past this many crossings, edges are drawn straight through the columns, which keeps the work linear. */
const mostCrossings = 20_000;

/** Drops each edge that a longer path implies. */
export function reduceTransitively(needs: Needs): Needs {
  const reachable: bigint[] = [];
  return needs.map((direct, node) => {
    let reached = 0n;
    // Later nodes come first, since only a later one can imply an earlier one.
    const kept = direct
      .toSorted((a, b) => b - a)
      .filter((needed) => {
        if ((reached >> BigInt(needed)) & 1n) return false;
        reached |= reachable[needed]!;
        return true;
      });
    reachable[node] = reached | (1n << BigInt(node));
    return kept;
  });
}

/**
 * Puts each node in a column to the right of what it needs, then repeatedly moves it towards its neighbours' height.
 * Edges that leave one node share their way, which mostly gives fewer crossings than dagre or ELK: see docs/performance.md.
 */
export function layOut(needs: Needs, nodeHeight: number): Layout {
  const columns: Slot[][] = [];
  const addSlot = (column: number, height: number): Slot => {
    const slot = { column, y: 0, height, before: [], after: [] };
    (columns[column] ??= []).push(slot);
    return slot;
  };
  const connect = (left: Slot, right: Slot) => {
    left.after.push(right);
    right.before.push(left);
  };

  const nodes = assignColumns(needs).map((column) => addSlot(column, nodeHeight));
  // The edges that leave one node share their way for as long as they can.
  const trunks = nodes.map((node) => [node]);
  let crossings = 0;
  const edges = needs.flatMap((direct, to) =>
    direct.map((from) => {
      const trunk = trunks[from]!;
      const length = nodes[to]!.column - nodes[from]!.column;
      const routed = (crossings += length - 1) <= mostCrossings;
      while (routed && trunk.length < length) {
        trunk.push(addSlot(trunk.at(-1)!.column + 1, crossingHeight));
        connect(trunk.at(-2)!, trunk.at(-1)!);
      }
      connect(trunk[routed ? length - 1 : 0]!, nodes[to]!);
      return { from, to, via: routed ? trunk.slice(1, length) : [] };
    }),
  );

  for (const column of columns) placeColumn(column, () => []);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (const column of columns) placeColumn(column, ({ before }) => before);
    for (const column of columns.toReversed()) placeColumn(column, ({ after }) => after);
  }
  for (const column of columns) placeColumn(column, ({ before, after }) => [...before, ...after]);

  const top = columns.reduce((least, column) => Math.min(least, column[0]!.y), Infinity) - nodeHeight / 2;
  for (const slot of columns.flat()) slot.y = Math.round(slot.y - top);
  const height = columns.reduce((most, column) => Math.max(most, column.at(-1)!.y + nodeHeight / 2), 0);
  return { nodes, edges, height };
}

/** As far left as possible, but a node that needs nothing stands next to its first user. */
function assignColumns(needs: Needs): number[] {
  const columns: number[] = [];
  const firstUse: number[] = [];
  needs.forEach((direct, node) => {
    const column = (columns[node] = direct.reduce((least, needed) => Math.max(least, columns[needed]! + 1), 0));
    for (const needed of direct) firstUse[needed] = Math.min(firstUse[needed] ?? column, column);
  });
  return columns.map((column, node) => column || (firstUse[node] ?? 1) - 1);
}

/** Sorts a column by its slots' neighbours, and puts each as near to them as the others leave room for. */
function placeColumn(column: Slot[], neighboursOf: (slot: Slot) => Slot[]): void {
  for (const slot of column) {
    const neighbours = neighboursOf(slot);
    if (neighbours.length > 0) slot.y = neighbours.reduce((sum, { y }) => sum + y, 0) / neighbours.length;
  }
  column.sort((a, b) => a.y - b.y);

  // Slots that would overlap join in a run, whose top is the mean of what its members wish it to be.
  const runs: { count: number; height: number; top: number }[] = [];
  for (const slot of column) {
    let run = { count: 1, height: slot.height, top: slot.y - slot.height / 2 };
    for (let above = runs.at(-1); above && above.top + above.height > run.top; above = runs.at(-1)) {
      runs.pop();
      const count = above.count + run.count;
      const top = (above.top * above.count + (run.top - above.height) * run.count) / count;
      run = { count, height: above.height + run.height, top };
    }
    runs.push(run);
  }
  let next = 0;
  for (const run of runs) {
    let top = run.top;
    for (const slot of column.slice(next, (next += run.count))) {
      slot.y = top + slot.height / 2;
      top += slot.height;
    }
  }
}
