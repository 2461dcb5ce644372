import { withTypeQuestions } from '../../interfaces/questions.js';
import { rewriteFile, type Script } from '../../interfaces/rewrite.js';
import { sealScript } from '../../interfaces/seal.js';
import type { Surroundings } from '../../interfaces/types.js';
import { relativePath } from '../../project/folders.js';
import { orderByDependencies } from '../../project/graph.js';
import { findRequirements } from '../../project/requirements.js';
import { createResolver, type Resolver } from '../../project/resolve.js';
import type { LoadPath, ProjectFile } from '../../project/types.js';
import { hasErrors, type Diagnostic } from '../../source/diagnostic.js';
import { errorAt } from '../../source/position.js';
import type { Span } from '../../source/source.js';
import { parseFile, type ParsedFile } from '../../syntax/outline.js';
import { readProjectFile, type Sources } from '../sources.js';

/** A file of the project, with what it takes to check it. */
export interface Unit extends ProjectFile {
  /** Made on first use. */
  readonly parsed: ParsedFile;
  /** For a `.v`, its `.vi`. */
  promised?: Unit;
  /** Made on first use: only the checker needs it, and a large project takes a while to write out. */
  readonly script: Script;
  /** The project's libraries that it requires, each with the first place where it does. */
  requires: Map<string, { file: ParsedFile; span: Span }>;
  /** The compiled libraries that it requires, by logical name. One that cannot be found has no path. */
  compiled: Map<string, string | undefined>;
  /** The other files that it declares it needs, by absolute path. */
  extras: string[];
}

export interface Plan {
  units: Unit[];
  resolver: Resolver;
}

/** Which unit stands for each library: its `.vi` when checking, and its implementation when linking. */
export type World = ReadonlyMap<string, Unit>;

export const isInterface = ({ path }: ProjectFile): boolean => path.endsWith('.vi');

export function worldOf(units: readonly Unit[], kind: 'interfaces' | 'linked'): World {
  const world = new Map<string, Unit>();
  for (const unit of units) {
    if (!world.has(unit.library) || isInterface(unit) === (kind === 'interfaces')) world.set(unit.library, unit);
  }
  return world;
}

export function planUnits(sources: Sources, installed: readonly LoadPath[]): Plan {
  const resolver = createResolver(sources.project, installed);
  const units = createUnits(sources, resolver);
  const libraries = new Set(units.map(({ library }) => library));
  const prelude = ['Coq.Init.Prelude', 'Corelib.Init.Prelude'].find((library) => libraries.has(library));
  for (const unit of units) {
    if (prelude) notePrelude(unit, prelude);
    const own = unit.promised ? [unit.promised.parsed, unit.parsed] : [unit.parsed];
    for (const file of own.some(hasLoad) ? [...own, ...unit.script.loaded] : own)
      noteRequirements(unit, file, resolver);
  }
  return { units, resolver };
}

/** The units without their requirements. It parses nothing yet. */
export function createUnits({ project, files, latin1 }: Sources, resolver: Resolver): Unit[] {
  const loadedFiles = new Map<string, ParsedFile>();
  const readLoaded = (path: string): ParsedFile => {
    if (!loadedFiles.has(path))
      loadedFiles.set(path, parseFile(readProjectFile(project.root, relativePath(project.root, path), { latin1 })));
    return loadedFiles.get(path)!;
  };
  const surroundingsOf = (unit: Unit): Surroundings => ({
    resolve: (requirement) => resolver.require(requirement)?.library,
    visible: (library) => visible.get(library),
    load(name) {
      const path = resolver.load(name, unit);
      return path === undefined ? undefined : readLoaded(path);
    },
  });
  const units = files.map((file) => newUnit(file, surroundingsOf));
  const visible = worldOf(units, 'interfaces');
  for (const unit of units) if (visible.get(unit.library) !== unit) unit.promised = visible.get(unit.library);
  return units;
}

function newUnit(
  { path, library, flags, source }: Sources['files'][number],
  surroundingsOf: (unit: Unit) => Surroundings,
): Unit {
  let parsed: ParsedFile | undefined;
  let script: Script | undefined;
  return {
    path,
    library,
    flags,
    get parsed() {
      return (parsed ??= parseFile(source));
    },
    get script() {
      return (script ??= scriptOf(this, surroundingsOf(this)));
    },
    requires: new Map(),
    compiled: new Map(),
    extras: [],
  };
}

const hasLoad = (file: ParsedFile): boolean => file.sentences.some(({ command }) => command.keyword === 'Load');

/** In the standard library itself, the prelude is a part of the project. */
function notePrelude(unit: Unit, prelude: string): void {
  if (unit.library.startsWith(prelude.replace(/Prelude$/, ''))) unit.flags = [...unit.flags, '-noinit'];
  else if (!unit.flags.includes('-noinit'))
    unit.requires.set(prelude, { file: unit.parsed, span: { start: 0, end: 0 } });
}

function scriptOf(unit: Unit, surroundings: Surroundings): Script {
  const own = rewriteFile(unit, surroundings, unit.promised);
  if (unit.promised) return sealScript(unit, own, rewriteFile(unit.promised, surroundings), surroundings);
  return own.refusal ? own : { ...own, steps: withTypeQuestions(unit, own.steps) };
}

function noteRequirements(unit: Unit, file: ParsedFile, resolver: Resolver): void {
  for (const requirement of findRequirements(file)) {
    if (requirement.kind === 'extra')
      unit.extras.push(...[resolver.extra(requirement.from, requirement.name) ?? []].flat());
    if (requirement.kind !== 'require') continue;
    const found = resolver.require(requirement);
    if (found?.kind !== 'project') unit.compiled.set(found?.library ?? requirement.name, found?.voPath);
    // Coq rejects an ambiguous name only if it sees all that the name fits.
    for (const library of [...(found?.kind === 'project' ? [found.library] : []), ...(found?.rivals ?? [])]) {
      if (!unit.requires.has(library)) unit.requires.set(library, { file, span: requirement.span });
    }
  }
}

/** Whether the unit is fit for the checker: it has no unclosed comment, for one. */
export function isReadable(unit: Unit): boolean {
  return [unit.parsed, ...(unit.promised ? [unit.promised.parsed] : []), ...unit.script.loaded].every(
    ({ diagnostics }) => !hasErrors(diagnostics),
  );
}

export function dependenciesOf(unit: Unit, world: World): Unit[] {
  return [...unit.requires.keys()].flatMap((library) => world.get(library) ?? []);
}

/** Each unit after those that it needs, the units that lie on a cycle, and an error for each cycle. */
export function orderUnits(
  units: readonly Unit[],
  world: World,
): { order: Unit[]; onCycle: Set<Unit>; diagnostics: Diagnostic[] } {
  const { order, cycles } = orderByDependencies(units, (unit) => dependenciesOf(unit, world));
  const diagnostics = cycles.map((cycle) => {
    const names = [...cycle, cycle[0]!].map(({ library }) => library);
    const { file, span } = cycle[0]!.requires.get(names[1]!)!;
    const message = `These libraries require each other in a cycle: ${names.join(' -> ')}. Remove one Require, or move what they share into a new file.`;
    return errorAt(file.source, span, message);
  });
  return { order, onCycle: new Set(cycles.flat()), diagnostics };
}
