import { all, around } from './dom.js';

/** Pointing at a file in the dependency graph lights up all that it needs, and all that needs it. */
export function setUpGraph(): void {
  for (const graph of all('main .graph')) {
    const nodes = all('[data-node]', graph);
    const edges = all('[data-from]', graph);

    const light = (event: Event) => {
      const start = event.type === 'pointerleave' ? undefined : around(event, '[data-node]')?.dataset.node;
      // Edges are in the order of their ends, so one pass in each direction finds all paths.
      const [needed, needing] = [new Set([start]), new Set([start])];
      for (const { dataset } of [...edges].reverse()) if (needed.has(dataset.to)) needed.add(dataset.from);
      for (const { dataset } of edges) if (needing.has(dataset.from)) needing.add(dataset.to);

      graph.classList.toggle('tracing', start !== undefined);
      for (const { classList, dataset } of nodes) {
        classList.toggle('lit', needed.has(dataset.node) || needing.has(dataset.node));
      }
      for (const { classList, dataset } of edges) {
        classList.toggle('lit', needed.has(dataset.to) || needing.has(dataset.from));
      }
    };
    for (const type of ['pointerover', 'pointerleave', 'focusin']) graph.addEventListener(type, light);
  }
}
