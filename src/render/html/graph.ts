import type { Page } from '../../document/tree.js';
import type { Target } from '../../links/types.js';
import { orderByDependencies, reachableFrom } from '../../project/graph.js';
import { groupBy } from '../../source/group.js';
import type { HierarchyNode } from '../../summary/relations.js';
import { qualifierOf } from '../../syntax/names.js';
import { anchorId } from '../router.js';
import { hrefOf, ownId } from './addresses.js';
import { escapeHtml } from './escape.js';
import { reduceTransitively } from './graph-layout.js';
import { drawGraph } from './graph-svg.js';

interface Vertex {
  name: string;
  href: string;
  requires: string[];
  /** Default: its name, less the folder that all share. */
  label?: string;
}

/** A larger project is drawn as a graph of its folders, and one of the files in each. */
const mostFilesInOneGraph = 150;

/** The content of the graph's page. Some library must require another. */
export function renderGraphs(pages: readonly Pick<Page, 'kind' | 'name' | 'movedTo' | 'requires'>[]): string {
  const libraries = pages.filter(({ kind }) => kind === 'library');
  const files = libraries.map((page) => ({ name: page.name, href: hrefOf(page), requires: page.requires }));
  const legend =
    '<p>Each file requires those that lead to it from the left. Lines that others imply are left out.</p>\n';

  const folders = groupBy(files, ({ name }) => folderOf(name));
  if (files.length <= mostFilesInOneGraph || folders.size === 1) return legend + renderGraph(files);

  const overview = [...folders].map(([name, members]) => ({
    name,
    href: `#${ownId(name)}`,
    requires: [...new Set(members.flatMap(({ requires }) => requires.map(folderOf)))],
  }));
  const isTangled = orderVertices(overview).cycles.length > 0;
  if (isTangled) {
    const depths = meanDepths(files, folders);
    for (const folder of overview) {
      folder.requires = folder.requires.filter((other) => depths.get(other)! < depths.get(folder.name)!);
    }
  }
  const details = [...folders].map(
    ([name, members]) => `<h2 id="${escapeHtml(ownId(name))}">${escapeHtml(name)}</h2>\n${renderGraph(members)}`,
  );
  const caveat = isTangled
    ? '<p>Some folders require each other. Only lines from a more basic folder are drawn.</p>\n'
    : '';
  return `${legend}<h2>Folders</h2>\n${caveat}${renderGraph(overview)}${details.join('')}`;
}

/** The content of the hierarchy's page: a graph for each family of classes and structures, the largest first. */
export function renderHierarchy(
  nodes: readonly HierarchyNode[],
  pages: readonly Pick<Page, 'kind' | 'name' | 'movedTo'>[],
): string {
  const hrefs = new Map(pages.flatMap((page) => (page.kind === 'library' ? [[page.name, hrefOf(page)]] : [])));
  const fullName = ({ library, name }: Target): string => `${library}.${name}`;
  const vertices = nodes.map((node): Vertex => ({
    name: fullName(node),
    label: node.label,
    href: `${hrefs.get(node.library)}#${anchorId(node.name)}`,
    requires: node.parents.map(fullName),
  }));
  const neighbours = new Map(vertices.map(({ name, requires }) => [name, [...requires]]));
  for (const { name, requires } of vertices) for (const parent of requires) neighbours.get(parent)!.push(name);
  const families = new Map<string, string>();
  for (const { name } of vertices) {
    if (families.has(name)) continue;
    for (const member of reachableFrom([name], (each) => neighbours.get(each)!)) families.set(member, name);
  }
  const graphs = [...groupBy(vertices, ({ name }) => families.get(name)).values()].sort((a, b) => b.length - a.length);
  const legend =
    '<p>Each class or structure gives, or builds on, those that lead to it from the left. Lines that others imply are left out.</p>\n';
  return legend + graphs.map(renderGraph).join('');
}

function folderOf(library: string): string {
  return qualifierOf(library) || '(top level)';
}

/** For each folder, the mean length of the longest chain of requirements under its files. */
function meanDepths(files: Vertex[], folders: Map<string, Vertex[]>): Map<string, number> {
  const depths = new Map<string, number>();
  for (const { name, requires } of orderVertices(files).order) {
    depths.set(
      name,
      requires.reduce((most, required) => Math.max(most, (depths.get(required) ?? 0) + 1), 0),
    );
  }
  const mean = (members: Vertex[]) => members.reduce((sum, { name }) => sum + depths.get(name)!, 0) / members.length;
  return new Map([...folders].map(([name, members]) => [name, mean(members)]));
}

/** `requirementsOf` gives those of the vertices that one requires. */
function orderVertices(vertices: Vertex[]) {
  const byName = new Map(vertices.map((vertex) => [vertex.name, vertex]));
  const requirementsOf = (vertex: Vertex) =>
    vertex.requires.flatMap((name) => byName.get(name) ?? []).filter((required) => required !== vertex);
  return { ...orderByDependencies(vertices, requirementsOf), requirementsOf };
}

function renderGraph(vertices: Vertex[]): string {
  const { order: sorted, requirementsOf } = orderVertices(vertices);
  const linked = new Set(
    vertices.flatMap((vertex) => requirementsOf(vertex).flatMap((required) => [vertex, required])),
  );
  const order = sorted.filter((vertex) => linked.has(vertex));
  const numbers = new Map(order.map((vertex, number) => [vertex, number]));
  // An edge that points forward closes a cycle.
  const needs = order.map((vertex, own) =>
    requirementsOf(vertex)
      .map((required) => numbers.get(required)!)
      .filter((number) => number < own),
  );

  const prefix = commonFolder(vertices);
  const all = [...order, ...vertices.filter((vertex) => !linked.has(vertex))];
  const boxes = all.map(({ name, href, label = name.slice(prefix.length) }) => ({ name, href, label }));
  return drawGraph(boxes, reduceTransitively(needs));
}

/** With its final dot. */
function commonFolder(vertices: Vertex[]): string {
  let prefix = vertices[0]!.name.replace(/[^.]*$/, '');
  for (const { name } of vertices) while (!name.startsWith(prefix)) prefix = prefix.replace(/[^.]*\.$/, '');
  return prefix;
}
