import type { Origin, Secrets } from '../document/input.js';
import { shownIn } from '../document/pages.js';
import { builtInRules, withRule, type PrintingTable } from '../document/printing.js';
import { targetKey, type View } from '../document/tree.js';
import type { PrivateName } from '../interfaces/privacy.js';
import { linkProject, type LinkedProject } from '../links/project.js';
import type { Definition, Target } from '../links/types.js';
import { isInterface, standardRoots } from '../project/names.js';
import { groupBy } from '../source/group.js';
import { memoise } from '../source/memoise.js';
import { hashOf } from '../store/files.js';
import { defaultPrintingRules } from '../syntax/markup/printing.js';
import { addOutsideOrigins } from './outside-origins.js';
import { findRelations, type Relations } from './relations.js';
import { findPrivateNames, findSecrets, type LinkedSummary } from './secrets.js';
import type { Summary } from './summary.js';

export interface IndexedFile extends LinkedSummary {
  path: string;
  library: string;
  /** What it takes over from the files before it. `printingDigest` tells one table from another. */
  printing: PrintingTable;
  printingDigest: string;
  headingsBefore: number;
}

/** Paths. Printing rules carry over in the order of `reading`, and `labN` anchors are numbered in that of `counting`. */
export interface FileOrders {
  reading: string[];
  counting?: string[] | undefined;
}

/** All that the summaries of a project say together. It reads no source. */
export class ProjectIndex {
  readonly linked: LinkedProject;
  /** By path, in reading order. */
  readonly files = new Map<string, IndexedFile>();
  /** Each library's file, or its two. */
  readonly libraries: ReadonlyMap<string, IndexedFile[]>;
  readonly privateNames: ReadonlyMap<string, PrivateName[]>;
  /** By their libraries. */
  readonly #outside: ReadonlyMap<string, LinkedSummary>;
  #secrets: Secrets | undefined;
  #relations: Relations | undefined;
  /** By name. */
  readonly #definitionsIn = memoise(
    ({ definitions }: LinkedSummary) => new Map(definitions.map((each) => [each.name, each])),
  );

  /**
   * `summaries` are in the project's order. `outside` are installed
   * libraries in which members of the project's modules are written.
   */
  constructor(summaries: readonly Summary[], orders?: FileOrders, outside: readonly Summary[] = []) {
    const {
      reading: readingOrder = summaries.map(({ declarations }) => declarations.path),
      counting: countingOrder = readingOrder,
    } = orders ?? {};
    this.linked = linkProject(summaries.map(({ declarations }) => declarations));
    this.#outside = outside.length > 0 ? addOutsideOrigins(this.linked, summaries, outside) : new Map();
    const byPath = new Map(summaries.map((summary) => [summary.declarations.path, summary]));
    const interfaces = summaries.map(({ declarations }) => declarations).filter(isInterface);
    const withInterface = new Set(interfaces.map(({ library }) => library));
    const contested = contestedSymbols(summaries);
    let carried = { printing: builtInRules(new Set(contested)), printingDigest: contested.join(' ') };
    let headings = 0;
    const headingsBefore = new Map(
      countingOrder.map((path) => [path, (headings += byPath.get(path)!.headings) - byPath.get(path)!.headings]),
    );
    for (const path of readingOrder) {
      const summary = byPath.get(path)!;
      const { library } = summary.declarations;
      const { definitions } = this.linked.files.get(path)!;
      const isBehindInterface = withInterface.has(library) && !isInterface({ path });
      this.files.set(path, {
        path,
        library,
        summary,
        definitions,
        isBehindInterface,
        ...carried,
        headingsBefore: headingsBefore.get(path)!,
      });
      const { printing, printingDigest } = carried;
      carried = {
        printing: summary.printing.reduce((table, { token, rule }) => withRule(table, token, rule), printing),
        printingDigest:
          summary.printing.length > 0 ? hashOf(printingDigest + JSON.stringify(summary.printing)) : printingDigest,
      };
    }
    this.libraries = groupBy(this.files.values(), ({ library }) => library);
    this.privateNames = findPrivateNames([...this.files.values()]);
  }

  get secrets(): Secrets {
    return (this.#secrets ??= findSecrets([...this.files.values()]));
  }

  get relations(): Relations {
    return (this.#relations ??= findRelations({
      linked: this.linked,
      files: this.shownIn('interface'),
      publicDefinition: (target) => {
        const found = this.libraries.has(target.library) ? this.#find(target) : undefined;
        return found && this.#isPublic(found) ? found.definition : undefined;
      },
    }));
  }

  /** Whether the interface view has it. */
  offers(target: Target): boolean {
    const found = this.#find(target);
    return found !== undefined && this.#isPublic(found);
  }

  originOf(target: Target): Origin | undefined {
    const found = this.#find(target);
    if (!found) return undefined;
    const { file, definition } = found;
    const { doc, ...rest } = file.summary.origins[definition.sentence] ?? {};
    if (!this.#isPublic(found)) return { ...rest, isHidden: true };
    // The comment above an inductive type is not about its constructors.
    return definition.generated || /^(?:constructor|projection|method)$/.test(definition.kind)
      ? rest
      : { doc, ...rest };
  }

  #find({ library, name }: Target): { file: LinkedSummary; definition: Definition } | undefined {
    const files = this.libraries.get(library);
    const file = files ? shownIn('interface', files) : this.#outside.get(library);
    const definition = file && this.#definitionsIn(file).get(name);
    return definition && { file, definition };
  }

  #isPublic({ file: { summary }, definition }: { file: LinkedSummary; definition: Definition }): boolean {
    const { sentence, start, origin, signature, isOffered } = definition;
    const hiding = summary.hidden[sentence];
    if (hiding && !((signature ?? isOffered) && !hiding.isPrivate && !hiding.isLocal)) return false;
    return !summary.unseen.includes(start) && !(origin && this.originOf(origin)?.isHidden);
  }

  /** The file that is each library's page in a view, in reading order. */
  shownIn(view: View): IndexedFile[] {
    return [...this.files.values()].filter((file) => shownIn(view, this.libraries.get(file.library)!) === file);
  }

  /** Where a sealed module's member is declared in its signature, by `targetKey`. */
  signaturesIn(view: View): Map<string, Target> {
    const signatures = new Map<string, Target>();
    for (const { definitions } of this.shownIn(view)) {
      for (const each of definitions) if (each.signature) signatures.set(targetKey(each), each.signature);
    }
    return signatures;
  }
}

/**
 * The definitions that a file's page shows. This is exact for the full view. Another view may leave out a few more,
 * which only its page can tell.
 */
export function shownDefinitions({ summary, definitions }: LinkedSummary, view: View): Definition[] {
  const unseen = new Set(summary.unseen);
  return definitions.filter(
    ({ start, sentence }) => !unseen.has(start) && !(view === 'interface' && summary.hidden[sentence]),
  );
}

/** The anchors of the same. */
export function expectedAnchors(file: LinkedSummary, view: View): Set<string> {
  const anchors = new Set<string>();
  for (const { name, aliases } of shownDefinitions(file, view)) {
    anchors.add(name);
    for (const alias of aliases ?? []) anchors.add(alias);
  }
  return anchors;
}

/** Each definition with the modules around it, and whether it is a section or a module itself. */
export function definitionsInScopes({ summary, definitions }: LinkedSummary) {
  const statements = new Map(summary.declarations.statements.map((statement) => [statement.index, statement]));
  const modulesOf = (scope: number): string[] => {
    const opener = statements.get(scope);
    if (!opener?.opens) return [];
    return [...modulesOf(opener.scope), ...(opener.opens.kind === 'section' ? [] : [opener.opens.name])];
  };
  return definitions.map((definition) => {
    const { scope, opens } = statements.get(definition.sentence)!;
    return { definition, modules: modulesOf(scope), opensScope: opens !== undefined };
  });
}

/** Those of the built-in printing rules' tokens that the project's own notations have. */
function contestedSymbols(summaries: readonly Summary[]): string[] {
  const symbols = new Set<string>();
  for (const { declarations } of summaries) {
    if (standardRoots.includes(declarations.library.split('.', 1)[0]!)) continue;
    for (const { kind, label } of declarations.definitions)
      if (kind === 'notation') for (const symbol of label.split(' ')) symbols.add(symbol);
  }
  return [...defaultPrintingRules.keys()].filter((token) => symbols.has(token));
}
