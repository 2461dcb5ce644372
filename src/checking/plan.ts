import { orderByDependencies, reachableFrom } from '../project/graph.js';
import type { LibraryName } from '../project/names.js';
import type { SourceFile, Sources } from '../project/read.js';
import { loadedByFlags, requiredByFlags } from '../project/requirements.js';
import { createResolver, type Resolver } from '../project/resolve.js';
import type { LoadPath } from '../project/types.js';
import { hasErrors, type Diagnostic } from '../source/diagnostic.js';
import { errorAt } from '../source/position.js';
import type { Span } from '../source/source.js';
import type { Store } from '../store/store.js';
import type { ParsedFile } from '../syntax/outline.js';
import { parseSaved } from '../syntax/recent.js';
import { scanFile, type Scan, type Scans } from './scan.js';
import { Scripts } from './scripts.js';
import { dependenciesOf, providersOf, type Providers, type ScriptFacts, type Unit } from './unit.js';

export interface Plan {
  units: Unit[];
  resolver: Resolver;
}

/** Makes a unit of each file, and finds what each requires. */
export function planUnits(sources: Sources, scans: Scans, installed: readonly LoadPath[], store: Store): Plan {
  const resolver = createResolver(sources.project, installed);
  const scripts = new Scripts(sources, resolver, store, (library) => visible.get(library));
  const units = sources.files.map((file) => newUnit(file, scans.get(file.path)!, sources, scripts));
  const visible: Providers = providersOf(units, 'interfaces');
  for (const unit of units) if (visible.get(unit.library) !== unit) unit.promised = visible.get(unit.library);

  const prelude = ['Coq.Init.Prelude', 'Corelib.Init.Prelude'].find((library) => visible.has(library));
  for (const unit of units) {
    if (prelude) notePrelude(unit, prelude);
    const own = unit.promised ? [unit.promised, unit] : [unit];
    for (const file of own) noteScan(unit, file.scan, () => file.parsed, resolver);
    if (!own.some(({ scan }) => scan.loads) && loadedByFlags(unit.flags).length === 0) continue;
    for (const file of [...unit.script.loaded, ...unit.facts.footprint.loaded])
      noteScan(unit, scanFile(file), () => file, resolver);
  }
  noteFlags(units, resolver);
  return { units, resolver };
}

function newUnit(file: SourceFile, scan: Scan, { project }: Sources, scripts: Scripts): Unit {
  let facts: ScriptFacts | undefined;
  return {
    ...file,
    scan,
    buildCommand: project.buildCommand,
    get parsed() {
      return parseSaved(file.saved);
    },
    get script() {
      return scripts.of(this);
    },
    get facts() {
      return (facts ??= scripts.factsOf(this));
    },
    requires: new Map(),
    outside: [],
    plugins: [],
    shadowsRequired: false,
  };
}

type ErrorMaker = (message: string) => Diagnostic;

const errorIn =
  (file: () => ParsedFile, span: Span = { start: 0, end: 0 }): ErrorMaker =>
  (message) =>
    errorAt(file().source, span, message);

/** In the standard library itself, the prelude is a part of the project. */
function notePrelude(unit: Unit, prelude: string): void {
  if (unit.library.startsWith(prelude.replace(/Prelude$/, ''))) unit.flags = [...unit.flags, '-noinit'];
  else if (!unit.flags.includes('-noinit'))
    unit.requires.set(
      prelude,
      errorIn(() => unit.parsed),
    );
}

function noteScan(unit: Unit, { requires, plugins }: Scan, file: () => ParsedFile, resolver: Resolver): void {
  unit.plugins.push(...plugins);
  for (const each of requires)
    noteLibrary(unit, each, each.isExpected ? errorIn(file, each.span) : undefined, resolver);
}

/** With no `place`, the unit does not wait for the library. */
function noteLibrary(unit: Unit, { from, name }: LibraryName, place: ErrorMaker | undefined, resolver: Resolver): void {
  const found = resolver.require({ from, name }, unit);
  const usual = resolver.require({ from, name }, { path: '', library: '', flags: [], loadPaths: unit.loadPaths });
  unit.shadowsRequired ||=
    found?.library !== unit.library && [usual?.library, usual?.rivals].flat().includes(unit.library);
  if (found?.kind !== 'project') unit.outside.push(found ? { name: found.library } : { from, name });
  // Coq rejects an ambiguous name only if it sees all that the name fits.
  for (const library of [...(found?.kind === 'project' ? [found.library] : []), ...(found?.rivals ?? [])]) {
    if (place && !unit.requires.has(library)) unit.requires.set(library, place);
  }
}

/** A project has one list of flags. One that requires a library cannot be meant for that, nor for what it needs. */
function noteFlags(units: readonly Unit[], resolver: Resolver): void {
  const providers = providersOf(units, 'linked');
  const neededBy = new Map<string, Set<string>>();
  const isPartOf = (library: string, unit: Unit): boolean => {
    if (!neededBy.has(library))
      neededBy.set(
        library,
        reachableFrom([library], (each) => providers.get(each)?.requires.keys() ?? []),
      );
    return neededBy.get(library)!.has(unit.library);
  };
  for (const unit of units) {
    const atTop = errorIn(() => unit.parsed);
    for (const wanted of requiredByFlags(unit.flags).reverse()) {
      const found = resolver.require(wanted);
      if (found?.kind === 'project' && isPartOf(found.library, unit))
        unit.flags = unit.flags.toSpliced(wanted.at, wanted.from === undefined ? 2 : 3);
      else noteLibrary(unit, wanted, atTop, resolver);
    }
  }
}

/** The files whose text is in a unit's script besides its own and its `.vi`. */
export const loadedBy = (unit: Unit): ParsedFile[] => (unit.scan.loads || unit.promised ? unit.script.loaded : []);

/** Whether the unit is fit for the checker: it has no unclosed comment, for one. */
export function isReadable(unit: Unit): boolean {
  const loaded = loadedBy(unit).flatMap(({ diagnostics }) => diagnostics);
  return !hasErrors([...unit.scan.syntaxFaults, ...(unit.promised?.scan.syntaxFaults ?? []), ...loaded]);
}

/** Each unit after those that it needs, the units that lie on a cycle, and an error for each cycle. */
export function orderUnits(
  units: readonly Unit[],
  providers: Providers,
): { order: Unit[]; onCycle: Set<Unit>; diagnostics: Diagnostic[] } {
  const { order, cycles } = orderByDependencies(units, (unit) => dependenciesOf(unit, providers));
  const diagnostics = cycles.map((cycle) => {
    const names = [...cycle, cycle[0]!].map(({ library }) => library);
    return cycle[0]!.requires.get(names[1]!)!(
      `These libraries require each other in a cycle: ${names.join(' -> ')}. Remove one Require, or move what they share into a new file.`,
    );
  });
  return { order, onCycle: new Set(cycles.flat()), diagnostics };
}
