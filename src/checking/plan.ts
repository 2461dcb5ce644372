import { withTypeQuestions } from '../interfaces/questions.js';
import { rewriteFile, type Script } from '../interfaces/rewrite.js';
import { sealScript } from '../interfaces/seal.js';
import type { ScriptStep, Surroundings } from '../interfaces/types.js';
import { relativePath } from '../project/folders.js';
import { orderByDependencies, reachableFrom } from '../project/graph.js';
import type { LibraryName } from '../project/names.js';
import { findRequirements, loadedByFlags, requiredByFlags, type Requirement } from '../project/requirements.js';
import { createResolver, type Resolver } from '../project/resolve.js';
import type { LoadPath, Project, ProjectFile } from '../project/types.js';
import { hasErrors, type Diagnostic } from '../source/diagnostic.js';
import { errorAt } from '../source/position.js';
import { sourceOfText, type Span } from '../source/source.js';
import { parseFile, type ParsedFile } from '../syntax/outline.js';
import { replaceInStep } from '../syntax/script.js';
import { readProjectFile, type Sources } from '../project/read.js';
import { findFootprint, type Footprint } from './footprint.js';

/** A file of the project, with what it takes to check it. */
export interface Unit extends ProjectFile {
  /** Made on first use. */
  readonly parsed: ParsedFile;
  /** For a `.v`, its `.vi`. */
  promised?: Unit;
  /** Made on first use: only the checker needs it, and a large project takes a while to write out. */
  readonly script: Script & { footprint: Footprint };
  /** The project's libraries that it requires, each with the first place where it does. */
  requires: Map<string, { file: ParsedFile; span: Span }>;
  /** The other libraries that it names, by their full names if they are found. */
  outside: LibraryName[];
  /** What it names in `Declare ML Module`. */
  plugins: string[];
  /** It requires a name that would mean the file itself, if Coq could see that. */
  shadowsRequired: boolean;
  buildCommand: Project['buildCommand'];
}

export interface Plan {
  units: Unit[];
  resolver: Resolver;
}

/** Which unit stands for each library: its `.vi` when checking, and its implementation when linking. */
export type Providers = ReadonlyMap<string, Unit>;

export const isInterface = ({ path }: ProjectFile): boolean => path.endsWith('.vi');

export function providersOf(units: readonly Unit[], kind: 'interfaces' | 'linked'): Providers {
  const providers = new Map<string, Unit>();
  for (const unit of units) {
    if (!providers.has(unit.library) || isInterface(unit) === (kind === 'interfaces'))
      providers.set(unit.library, unit);
  }
  return providers;
}

export function planUnits(sources: Sources, installed: readonly LoadPath[]): Plan {
  const resolver = createResolver(sources.project, installed);
  const units = createUnits(sources, resolver);
  const libraries = new Set(units.map(({ library }) => library));
  const prelude = ['Coq.Init.Prelude', 'Corelib.Init.Prelude'].find((library) => libraries.has(library));
  for (const unit of units) {
    if (prelude) notePrelude(unit, prelude);
    const own = unit.promised ? [unit.promised.parsed, unit.parsed] : [unit.parsed];
    const loads = own.some(hasLoad) || loadedByFlags(unit.flags).length > 0;
    for (const file of loads ? [...own, ...unit.script.loaded, ...unit.script.footprint.loaded] : own) {
      for (const requirement of findRequirements(file, { failing: true }))
        noteRequirement(unit, file, requirement, resolver);
    }
  }
  noteFlags(units, resolver);
  return { units, resolver };
}

/** The units without their requirements. It parses nothing yet. */
export function createUnits({ project, files, latin1 }: Sources, resolver: Resolver): Unit[] {
  const loadedFiles = new Map<string, ParsedFile>();
  const parse = (path: string): ParsedFile => {
    if (!loadedFiles.has(path))
      loadedFiles.set(path, parseFile(readProjectFile(project.root, relativePath(project.root, path), { latin1 })));
    return loadedFiles.get(path)!;
  };
  const scriptOf = (unit: Unit): Unit['script'] => {
    const script = plainScript(unit, {
      resolve: (requirement) => resolver.require(requirement, unit)?.library,
      visible: (library) => visible.get(library),
      load(name) {
        const path = resolver.load(name, unit);
        return path === undefined ? undefined : parse(path);
      },
    });
    const steps = unit.prefersSiblings
      ? script.steps.map((step) => withSiblingsNamed(step, unit, resolver))
      : script.steps;
    return { ...script, ...findFootprint(steps, { file: unit, root: project.root, resolver, parse }) };
  };
  const units = files.map((file) => newUnit(file, project, scriptOf));
  const visible = providersOf(units, 'interfaces');
  for (const unit of units) if (visible.get(unit.library) !== unit) unit.promised = visible.get(unit.library);
  return units;
}

function newUnit(
  { source, ...file }: Sources['files'][number],
  { buildCommand }: Project,
  scriptOf: (unit: Unit) => Unit['script'],
): Unit {
  let parsed: ParsedFile | undefined;
  let script: Unit['script'] | undefined;
  return {
    ...file,
    buildCommand,
    get parsed() {
      return (parsed ??= parseFile(source));
    },
    get script() {
      return (script ??= scriptOf(this));
    },
    requires: new Map(),
    outside: [],
    plugins: [],
    shadowsRequired: false,
  };
}

const hasLoad = (file: ParsedFile): boolean => file.sentences.some(({ command }) => command.keyword === 'Load');

/** In the standard library itself, the prelude is a part of the project. */
function notePrelude(unit: Unit, prelude: string): void {
  if (unit.library.startsWith(prelude.replace(/Prelude$/, ''))) unit.flags = [...unit.flags, '-noinit'];
  else if (!unit.flags.includes('-noinit'))
    unit.requires.set(prelude, { file: unit.parsed, span: { start: 0, end: 0 } });
}

function plainScript(unit: Unit, surroundings: Surroundings): Script {
  const own = rewriteFile(unit, surroundings, unit.promised);
  if (unit.promised) return sealScript(unit, own, rewriteFile(unit.promised, surroundings), surroundings);
  return own.refusal ? own : { ...own, steps: withTypeQuestions(unit, own.steps) };
}

/** Where a short name means the file beside this one, and Coq would not know, the step gives the full name. */
function withSiblingsNamed(step: ScriptStep, unit: Unit, resolver: Resolver): ScriptStep {
  if (!step.text.includes('Require')) return step;
  return findRequirements(parseFile(sourceOfText('', step.text))).reduceRight((changed, requirement) => {
    const found = requirement.kind === 'require' ? resolver.require(requirement, unit) : undefined;
    if (!found?.isSibling) return changed;
    const { name, span } = requirement;
    return replaceInStep(changed, { start: span.start, end: span.start }, found.library.slice(0, -name.length));
  }, step);
}

function noteRequirement(unit: Unit, file: ParsedFile, requirement: Requirement, resolver: Resolver): void {
  if (requirement.kind === 'plugin') unit.plugins.push(requirement.name);
  if (requirement.kind !== 'require') return;
  const isExpected = !requirement.sentence.command.controls.includes('Fail');
  noteLibrary(unit, requirement, isExpected ? { file, span: requirement.span } : undefined, resolver);
}

/** With no `place`, the unit does not wait for the library. */
function noteLibrary(
  unit: Unit,
  { from, name }: LibraryName,
  place: { file: ParsedFile; span: Span } | undefined,
  resolver: Resolver,
): void {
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
    for (const wanted of requiredByFlags(unit.flags).reverse()) {
      const found = resolver.require(wanted);
      if (found?.kind === 'project' && isPartOf(found.library, unit))
        unit.flags = unit.flags.toSpliced(wanted.at, wanted.from === undefined ? 2 : 3);
      else noteLibrary(unit, wanted, { file: unit.parsed, span: { start: 0, end: 0 } }, resolver);
    }
  }
}

/** Whether the unit is fit for the checker: it has no unclosed comment, for one. */
export function isReadable(unit: Unit): boolean {
  return [unit.parsed, ...(unit.promised ? [unit.promised.parsed] : []), ...unit.script.loaded].every(
    ({ diagnostics }) => !hasErrors(diagnostics),
  );
}

export function dependenciesOf(unit: Unit, providers: Providers): Unit[] {
  return [...unit.requires.keys()].flatMap((library) => providers.get(library) ?? []);
}

/** Each unit after those that it needs, the units that lie on a cycle, and an error for each cycle. */
export function orderUnits(
  units: readonly Unit[],
  providers: Providers,
): { order: Unit[]; onCycle: Set<Unit>; diagnostics: Diagnostic[] } {
  const { order, cycles } = orderByDependencies(units, (unit) => dependenciesOf(unit, providers));
  const diagnostics = cycles.map((cycle) => {
    const names = [...cycle, cycle[0]!].map(({ library }) => library);
    const { file, span } = cycle[0]!.requires.get(names[1]!)!;
    const message = `These libraries require each other in a cycle: ${names.join(' -> ')}. Remove one Require, or move what they share into a new file.`;
    return errorAt(file.source, span, message);
  });
  return { order, onCycle: new Set(cycles.flat()), diagnostics };
}
