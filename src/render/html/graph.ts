import type { Page } from '../../document/tree.js';
import { orderByDependencies } from '../../project/graph.js';
import { hrefOf, ownId } from './addresses.js';
import { escapeHtml, linkTo } from './escape.js';
import { layOut, reduceTransitively, type Point } from './graph-layout.js';

interface Vertex {
  name: string;
  href: string;
  requires: string[];
}

/** A larger project is drawn as a graph of its folders, and one of the files in each. */
const mostFilesInOneGraph = 150;
const characterWidth = 7.3;
const boxHeight = 24;
const columnGap = 40;

/** The content of the graph's page, or undefined if no library requires another. */
export function renderGraphs(pages: Page[]): string | undefined {
  const libraries = pages.filter(({ kind }) => kind === 'library');
  if (libraries.every(({ requires }) => requires.length === 0)) return undefined;
  const files = libraries.map((page) => ({ name: page.name, href: hrefOf(page), requires: page.requires }));
  const legend =
    '<p>Each file requires those that lead to it from the left. Lines that others imply are left out.</p>\n';

  const folders = new Map<string, Vertex[]>();
  for (const file of files) {
    const members = folders.get(folderOf(file.name));
    if (members) members.push(file);
    else folders.set(folderOf(file.name), [file]);
  }
  if (files.length <= mostFilesInOneGraph || folders.size === 1) return legend + renderGraph(files);

  const overview = [...folders].map(([name, members]) => ({
    name,
    href: `#${ownId(name)}`,
    requires: [...new Set(members.flatMap(({ requires }) => requires.map(folderOf)))],
  }));
  const details = [...folders].map(
    ([name, members]) => `<h2 id="${escapeHtml(ownId(name))}">${escapeHtml(name)}</h2>\n${renderGraph(members)}`,
  );
  const caveat = '<p>Where folders require each other, one direction is drawn.</p>\n';
  return `${legend}<h2>Folders</h2>\n${caveat}${renderGraph(overview)}${details.join('')}`;
}

function folderOf(library: string): string {
  return library.slice(0, Math.max(library.lastIndexOf('.'), 0)) || '(top level)';
}

function renderGraph(vertices: Vertex[]): string {
  const byName = new Map(vertices.map((vertex) => [vertex.name, vertex]));
  const requiredBy = (vertex: Vertex) =>
    vertex.requires.flatMap((name) => byName.get(name) ?? []).filter((required) => required !== vertex);
  const linked = new Set(vertices.flatMap((vertex) => requiredBy(vertex).flatMap((required) => [vertex, required])));
  const connected = vertices.filter((vertex) => linked.has(vertex));
  const { order } = orderByDependencies(connected, requiredBy);
  const numbers = new Map(order.map((vertex, number) => [vertex, number]));
  // An edge that points forward closes a cycle.
  const needs = order.map((vertex, own) =>
    requiredBy(vertex)
      .map((required) => numbers.get(required)!)
      .filter((number) => number < own),
  );

  const prefix = commonFolder(vertices);
  const labelOf = ({ name }: Vertex) => name.slice(prefix.length);
  const alone = vertices.filter((vertex) => !linked.has(vertex)).map((vertex) => linkTo(vertex.href, labelOf(vertex)));
  const rest = alone.length > 0 ? `<p class="graph-alone">Not connected: ${alone.join(', ')}</p>\n` : '';
  return (order.length > 0 ? draw(order, order.map(labelOf), reduceTransitively(needs)) : '') + rest;
}

/** With its final dot. */
function commonFolder(vertices: Vertex[]): string {
  let prefix = vertices[0]!.name.replace(/[^.]*$/, '');
  for (const { name } of vertices) while (!name.startsWith(prefix)) prefix = prefix.replace(/[^.]*\.$/, '');
  return prefix;
}

function draw(vertices: Vertex[], labels: string[], needs: number[][]): string {
  const { nodes, edges, height } = layOut(needs);
  const widths: number[] = [];
  nodes.forEach(({ column }, node) => {
    widths[column] = Math.max(widths[column] ?? 0, Math.ceil(labels[node]!.length * characterWidth) + 18);
  });
  const lefts = [1];
  for (const width of widths) lefts.push(lefts.at(-1)! + width + columnGap);
  const left = ({ column }: Point) => lefts[column]!;
  const right = ({ column }: Point) => lefts[column]! + widths[column]!;
  const curve = (from: Point, to: Point) => {
    const middle = (right(from) + left(to)) / 2;
    return `C${middle} ${from.y} ${middle} ${to.y} ${left(to)} ${to.y}`;
  };

  const lines = edges.map(({ from, to, via }) => {
    const points = [nodes[from]!, ...via];
    const crossings = via.map((point, index) => `${curve(points[index]!, point)}H${right(point)}`).join('');
    const path = `M${right(points[0]!)} ${points[0]!.y}${crossings}${curve(points.at(-1)!, nodes[to]!)}`;
    return `<path data-from="${from}" data-to="${to}" d="${path}"/>\n`;
  });
  const boxes = nodes.map((point, node) => {
    const { name, href } = vertices[node]!;
    const box = `<rect x="${left(point)}" y="${point.y - boxHeight / 2}" width="${widths[point.column]}" height="${boxHeight}" rx="5"/>`;
    const text = `<text x="${(left(point) + right(point)) / 2}" y="${point.y + 4}">${escapeHtml(labels[node]!)}</text>`;
    return `<a href="${escapeHtml(href)}" data-node="${node}" aria-label="${escapeHtml(name)}">${box}${text}</a>\n`;
  });
  const width = lefts.at(-1)! - columnGap + 1;
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return `<div class="graph"><svg xmlns="http://www.w3.org/2000/svg" ${size}>\n${lines.join('')}${boxes.join('')}</svg></div>\n`;
}
