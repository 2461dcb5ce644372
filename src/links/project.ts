import { orderByDependencies } from '../project/graph.js';
import { isInterface } from '../project/names.js';
import { append } from '../source/group.js';
import { lastPart } from '../syntax/names.js';
import { nameAnchors } from './anchors.js';
import { findByScope, type ProjectFacts } from './by-scope.js';
import type { Declarations } from './declarations.js';
import { anchorAt } from './generated.js';
import { findInExample } from './example-scope.js';
import { createForeignTest } from './foreign.js';
import { createCitationResolver } from './meanings.js';
import { memberKey, newFileModel, statementOf, type FileModel } from './model.js';
import { buildNamespaces, requiredLibrary } from './namespaces.js';
import { createProseResolver } from './prose.js';
import { isTacticHidden } from './shadowing.js';
import { libraryNamed, membersCalled, type Libraries, type Place } from './scoping.js';
import { findByOwnFullName, findByPath } from './targets.js';
import type { Definition, ExampleScope, Found, LinkedFile, NameLookup, PatternItem } from './types.js';
import { defineUnwritten } from './unwritten.js';

/** What every name of a project means. */
export interface LinkedProject {
  files: ReadonlyMap<string, LinkedFile>;
  /** For the names of the file at `path` that the glob does not cite. */
  lookupIn(path: string): NameLookup;
  /** What a name in a guide means, for which the whole project is in scope. */
  findAnywhere(name: string, example?: ExampleScope): Found | undefined;
  /** Where a full name that Coq has given in the file at `path` is documented. One of another project stays as it is. */
  findGlobal(global: Found, path?: string): Found | undefined;
  /** Links one more file, such as a paper's examples. The project's own files gain no anchor by it. */
  add(declarations: Declarations): void;
}

/** Links the files by their declarations alone. Never fails, whatever they are. */
export function linkProject(all: readonly Declarations[]): LinkedProject {
  const files = all.map(newFileModel);
  const models = new Map(files.map((file) => [file.path, file]));
  const libraries = indexLibraries(files);
  const { order } = orderByDependencies(files, (file) => dependenciesOf(file, libraries));
  for (const file of order) buildNamespaces(file, libraries);
  const tactics = tacticsOf(files);
  // A citation can add a generated definition to any file, so no anchor is named until all are resolved.
  const resolveCitations = createCitationResolver(libraries);
  const meanings = files.map(resolveCitations);
  for (const file of files) anchorInterfaceNames(file, libraryNamed(libraries, file.library)!);
  files.forEach(nameAnchors);
  files.forEach(defineUnwritten);
  for (const definition of files.flatMap(({ definitions }) => definitions)) {
    const { signature } = definition;
    if (signature) definition.signature = { library: signature.library, name: signature.name };
  }
  const linked = new Map(files.map(({ path, definitions }, at) => [path, { definitions, meanings: meanings[at]! }]));

  let keys: Set<string> | undefined;
  /** Most names are of terms alone, and a search through all imports for another kind would find nothing. */
  const called: typeof membersCalled = (place, space, name) =>
    space === 'term' || (keys ??= keysBesidesTerms(models.values())).has(memberKey(space, lastPart(name)))
      ? membersCalled(place, space, name, libraries)
      : [];
  let tacticWord: RegExp | undefined;
  const isForeign = createForeignTest(meanings, libraries);
  const facts: ProjectFacts = { libraries, isForeign, called, requires: createRequirementTest(libraries) };
  const prose = createProseResolver(files, facts, ({ path }) => linked.get(path)?.meanings ?? []);

  function lookupIn(path: string): NameLookup {
    const file = models.get(path)!;
    const placeAt = (scope: number, offset: number): Place => ({ file, scope: file.scopes.get(scope)!, offset });
    return {
      tacticWords: () =>
        (file.words.match((tacticWord ??= anyWordOf(tactics.names))) ?? []).map((word) => [
          word,
          tactics.takeTactic.has(word),
        ]),
      tactics(scope, offset, space, name) {
        const place = placeAt(scope, offset);
        return called(place, space, name, libraries)
          .filter((member) => !isTacticHidden(member, place, name))
          .map(({ definition, owner, statement }) => ({
            pattern: tactics.patterns.get(definition)?.map(({ keyword, takes }) => ({ keyword, takes })),
            sentence: owner.file === file ? statement.index : undefined,
            ...found(definition),
          }));
      },
      named(scope, offset, space, name) {
        const meant = findByScope(placeAt(scope, offset), space, name, facts);
        return meant && { doubt: meant.doubt, ...found(meant.member.definition) };
      },
      prose(scope, offset, name, isBound, example) {
        const place = placeAt(scope, offset);
        const meant = example ? findInExample(place, name, example, facts, prose) : prose.inFile(place, name, isBound);
        return meant && found(meant);
      },
    };
  }

  return {
    files: linked,
    lookupIn,
    findAnywhere(name, example) {
      const meant = example ? findInExample(undefined, name, example, facts, prose) : prose.anywhere(name);
      return meant && found(meant);
    },
    findGlobal({ library, name, kind }, path) {
      const own = models.get(path ?? '');
      const file = own?.library === library ? own : libraryNamed(libraries, library);
      if (!file) return { library, name, kind };
      const definition = file === own ? findByOwnFullName(file, name, kind) : findByPath(file.root, name, kind);
      return definition && definition.kind !== 'variable' ? found(definition) : undefined;
    },
    add(declarations) {
      const file = newFileModel(declarations);
      models.set(file.path, file);
      buildNamespaces(file, libraries);
      tacticsOf([file], tactics);
      keys = tacticWord = undefined;
      linked.set(file.path, { definitions: file.definitions, meanings: resolveCitations(file) });
      nameAnchors(file);
    },
  };
}

const found = ({ library, name, kind }: Found): Found => ({ library, name, kind });

/** Finds these among words with spaces between, which is much faster than splitting those. */
function anyWordOf(words: Iterable<string>): RegExp {
  const choices = [...words].filter((word) => /^[^\s$^.*+?()[\]{}|\\]+$/.test(word));
  return new RegExp(`(?<![^ ])(?:${choices.join('|') || '(?!)'})(?![^ ])`, 'g');
}

function keysBesidesTerms(files: Iterable<FileModel>): Set<string> {
  const keys = new Set<string>();
  for (const { root, namespaces } of files) {
    for (const { members, parameters } of [root, ...namespaces.values()]) {
      for (const key of [...members.keys(), ...parameters.keys()]) if (key.includes(' ')) keys.add(key);
    }
  }
  return keys;
}

/** Where a library has an interface file and an implementation, other files see the interface. */
function indexLibraries(files: readonly FileModel[]): Libraries {
  const byName = new Map<string, FileModel>();
  for (const file of files) if (!byName.has(file.library) || isInterface(file)) byName.set(file.library, file);
  const libraries = new Map<string, FileModel[]>();
  for (const [name, file] of byName) {
    const parts = name.split('.');
    for (const at of parts.keys()) append(libraries, parts.slice(at).join('.'), file);
  }
  return libraries;
}

/** What a file requires, and what it takes modules from: Coq requires its prelude unasked. */
function dependenciesOf(file: FileModel, libraries: Libraries): FileModel[] {
  const dependencies: (FileModel | undefined)[] = [];
  for (const statement of file.statements.values()) {
    if (!statement.imports && !statement.includes && !statement.module) continue;
    const { imports = [], includes = [], module } = statement;
    for (const each of imports) if (each.required) dependencies.push(requiredLibrary(each, libraries));
    const types = module ? [module.sealedBy, ...module.body, ...module.parameters.map(({ type }) => type)] : [];
    for (const name of [...imports, ...includes, ...types]) {
      if (name?.cited && name.cited.library !== file.library)
        dependencies.push(libraryNamed(libraries, name.cited.library));
    }
  }
  return dependencies.filter((dependency) => dependency !== undefined);
}

function createRequirementTest(libraries: Libraries): ProjectFacts['requires'] {
  const direct = new Map<FileModel, FileModel[]>();
  const requiredBy = (file: FileModel): FileModel[] =>
    direct.get(file) ?? direct.set(file, dependenciesOf(file, libraries)).get(file)!;
  const known = new Map<FileModel, Set<FileModel>>();
  return (file, other) => {
    if (file === other) return true;
    if (!known.has(file)) {
      const reached = new Set([file]);
      for (const each of reached) for (const next of requiredBy(each)) reached.add(next);
      known.set(file, reached);
    }
    return known.get(file)!.has(other);
  };
}

interface Tactics {
  names: Set<string>;
  /** Those whose first argument is a tactic. */
  takeTactic: Set<string>;
  patterns: Map<Definition, PatternItem[]>;
}

/** To be called before anchors are named. */
function tacticsOf(
  files: readonly FileModel[],
  tactics: Tactics = { names: new Set(), takeTactic: new Set(), patterns: new Map() },
): Tactics {
  for (const file of files) {
    for (const definition of file.definitions) {
      if (definition.kind !== 'tactic') continue;
      const { pattern } = statementOf(file, definition);
      tactics.names.add(lastPart(definition.name));
      if (pattern) tactics.patterns.set(definition, pattern);
      if (pattern?.[1]?.takes === 'tactic') tactics.takeTactic.add(lastPart(definition.name));
    }
  }
  return tactics;
}

/** Either file of a library can be its page, so the implementation anchors each name of the interface that it has. */
function anchorInterfaceNames(implementation: FileModel, declaring: FileModel): void {
  if (implementation === declaring) return;
  for (const [name, { kind }] of declaring.terms) {
    const own = findByPath(implementation.root, name, kind);
    const statement = own?.library === implementation.library && implementation.statements.get(own.sentence);
    if (statement) anchorAt(implementation, statement, name, kind);
  }
}
