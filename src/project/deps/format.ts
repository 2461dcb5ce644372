import { dirname } from 'node:path';
import { groupBy } from '../../source/group.js';
import { orderByDependencies } from '../graph.js';
import type { Dependency, Unit } from './find.js';

/** How to spell an absolute path in the output. */
export type ShowPath = (path: string) => string;

export const pluginStyles = ['opt', 'byte', 'both', 'no', 'var'] as const;

export interface RuleOptions {
  /** False leaves the `.glob` file out of the targets. */
  glob?: boolean;
  /** Further rules, for compilation without proofs. */
  vio?: boolean;
  vos?: boolean;
  /** Which files of a plugin to name: native code, bytecode, both, none, or a variable of coq_makefile's. */
  plugins?: (typeof pluginStyles)[number];
}

/** Rules for make, in coqdep's form. */
export function formatRules(units: readonly Unit[], show: ShowPath, options: RuleOptions = {}): string {
  const { glob = true, vio = false, vos = false, plugins = 'both' } = options;
  const spell = (path: string): string => escapeForMake(show(path));
  const prerequisites = (dependency: Dependency, compiled: string): string[] => {
    const path = spell(dependency.path);
    if (dependency.kind === 'file') return [path];
    if (dependency.kind === 'library') return [path + compiled, ...(dependency.hasInterface ? [`${path}.vi`] : [])];
    const { bytecode } = dependency;
    const variable = bytecode === '.cma' ? '$(DYNLIB)' : '$(DYNOBJ)';
    const endings = { no: [], byte: [bytecode], opt: ['.cmxs'], both: [bytecode, '.cmxs'], var: [variable] };
    return endings[plugins].map((ending) => path + ending);
  };
  const kinds = [
    ['.vo', ...(glob ? ['.glob'] : []), '.v.beautified', '.required_vo'],
    ...(vio ? [['.vio']] : []),
    ...(vos ? [['.vos', '.vok', '.required_vos']] : []),
  ];
  const rule = ({ path, sources, dependencies }: Unit, endings: string[]): string => {
    const targets = endings.map((ending) => spell(path) + ending);
    const needed = dependencies.flatMap((dependency) => prerequisites(dependency, endings[0]!));
    return `${targets.join(' ')}: ${sources.map(spell).join(' ')} ${needed.join(' ')}\n`;
  };
  return units.flatMap((unit) => kinds.map((endings) => rule(unit, endings))).join('');
}

/** make doubles `$`, and takes a backslash before its other marks; backslashes before one of those are doubled. */
function escapeForMake(path: string): string {
  return path.replace(/(\\*)([ #:%?[\]*]|^~)/g, '$1$1\\$2').replaceAll('$', () => '$$');
}

/** Each unit after those that it requires. */
export function sortUnits(units: readonly Unit[]): { order: Unit[]; cycles: Unit[][] } {
  const byPath = new Map(units.map((unit) => [unit.path, unit]));
  return orderByDependencies(units, (unit) => librariesOf(unit).flatMap((path) => byPath.get(path) ?? []));
}

function librariesOf({ dependencies }: Unit): string[] {
  return dependencies.filter(({ kind }) => kind === 'library').map(({ path }) => path);
}

/** A graph for Graphviz, with an arrow from each library to those that require it. `boxes` frames each folder. */
export function formatGraph(units: readonly Unit[], show: ShowPath, { boxes = false } = {}): string {
  const node = (path: string): string => JSON.stringify(show(path));
  const paths = new Set(units.flatMap((unit) => [unit.path, ...librariesOf(unit)]));
  const nodes = [...groupBy(paths, (path) => dirname(path))].flatMap(([folder, inside], index) => {
    const lines = inside.map((path) => `${node(path)};`);
    return boxes ? `subgraph cluster_${index} { label = ${node(folder)}; ${lines.join(' ')} }` : lines;
  });
  const edges = units.flatMap((unit) => librariesOf(unit).map((path) => `${node(path)} -> ${node(unit.path)};`));
  return `digraph dependencies {\n${[...nodes, ...edges].map((line) => `  ${line}\n`).join('')}}\n`;
}

export function formatUnitsAsJson(units: readonly Unit[], show: ShowPath): string {
  const files = units.map(({ library, sources, dependencies }) => ({
    library: library ?? null,
    sources: sources.map(show),
    requires: dependencies.flatMap((dependency) => {
      if (dependency.kind !== 'library') return [];
      const path = show(dependency.path);
      const { library, hasInterface } = dependency;
      return { library, vo: `${path}.vo`, interface: hasInterface ? `${path}.vi` : null };
    }),
    reads: dependencies.filter(({ kind }) => kind === 'file').map(({ path }) => show(path)),
    plugins: dependencies.filter(({ kind }) => kind === 'plugin').map(({ path }) => show(path)),
  }));
  return `${JSON.stringify({ files }, null, 2)}\n`;
}
