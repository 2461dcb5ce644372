import type { AnalysedFile } from '../checking/analysis.js';
import type { CheckedProject } from '../checking/check.js';
import type { Assembly, DocumentOptions, LibraryInput } from '../document/input.js';
import { assembleLibrary } from '../document/pages.js';
import { loadProseParser, markupOf } from '../document/prose-parser.js';
import type { Page, View } from '../document/tree.js';
import { findInProse, symbolsOf, type LinkedText } from '../links/symbols.js';
import type { FileSymbols, Found, Meaning, NameLookup, Target } from '../links/types.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { pause } from '../source/pause.js';
import { hashOf } from '../store/files.js';
import type { Oracle } from '../store/trace.js';
import { ProjectIndex, type FileOrders } from '../summary/project.js';
import { parseSaved } from '../syntax/recent.js';
import { finderOfInstalled, outsideSummaries } from './outside.js';
import { Summaries } from './summaries.js';

/** What a file's own page knows of it besides its text and its summary. */
export type Standing = Pick<AnalysedFile, 'path' | 'status' | 'requires' | 'unsafeFlags' | 'isDependency'>;

/** Each is asked for the file at a path. `links` gives a digest of what it defines and cites. */
export type NameQuestions = {
  [Name in keyof NameLookup]: (path: string, ...args: Parameters<NameLookup[Name]>) => ReturnType<NameLookup[Name]>;
} & { links(path: string): string };

const isTarget = (value: unknown): value is Target => typeof value === 'object' && value !== null && 'library' in value;

/** A project whose summaries are linked. It goes back to a file's text only when it is asked to. */
export class LinkedFiles {
  readonly #lookups = new Map<string, NameLookup>();
  /** Nobody notes what is asked through these. */
  readonly #untraced = this.oracle(() => '').questions;

  private constructor(
    readonly summaries: Summaries,
    readonly index: ProjectIndex,
  ) {}

  static async link(summaries: Summaries, orders?: FileOrders): Promise<LinkedFiles> {
    const all = [];
    for (const path of summaries.files.keys()) {
      all.push((await summaries.read(path)).summary);
      await pause();
    }
    return new LinkedFiles(summaries, new ProjectIndex(all, orders, await outsideSummaries(summaries, all)));
  }

  /**
   * A file gets hold of another's definition only through these questions. So a stage may look up whatever it likes
   * about such a target, untraced, if `stateOf` says all of that.
   */
  oracle(stateOf: (target: Target) => string): Oracle<NameQuestions> {
    const inFull = (target: Target | undefined): string =>
      target ? `${target.library} ${target.name} ${stateOf(target)}` : '';
    // The files that cite one name share its meaning.
    const known = new Map<Meaning, string>();
    const lineOf = (meaning: Meaning): string => {
      const { target, kind, through } = meaning;
      let line = known.get(meaning);
      if (line === undefined)
        known.set(meaning, (line = [(target as Partial<Found>).kind ?? kind, inFull(target), inFull(through)].join()));
      return line;
    };
    const links = (path: string): string => {
      const { definitions, meanings } = this.index.linked.files.get(path)!;
      // The file's own key vouches for all that linking has not changed.
      const declared = this.index.files.get(path)!.summary.declarations.definitions;
      const lines = definitions.map((definition, at) => {
        const { name, kind, aliases, signature, origin, isOffered } = definition;
        const isAsDeclared =
          name === declared[at]?.name && kind === declared[at].kind && !aliases && !signature && !origin && !isOffered;
        return isAsDeclared ? '' : JSON.stringify(definition) + inFull(signature) + inFull(origin);
      });
      for (const meaning of meanings) lines.push(meaning ? lineOf(meaning) : '');
      return hashOf(lines.join('\n'));
    };
    return {
      questions: {
        links,
        tacticWords: (path) => this.#lookupIn(path).tacticWords(),
        tactics: (path, ...args) => this.#lookupIn(path).tactics(...args),
        named: (path, ...args) => this.#lookupIn(path).named(...args),
        prose: (path, ...args) => this.#lookupIn(path).prose(...args),
      },
      describe(answer) {
        if (typeof answer !== 'object') return String(answer);
        const targets = Array.isArray(answer) ? answer.filter(isTarget) : isTarget(answer) ? [answer] : [];
        return JSON.stringify(answer) + targets.map(stateOf).join();
      },
    };
  }

  async textOf(path: string, ask: NameQuestions = this.#untraced): Promise<LinkedText> {
    const parsed = parseSaved(this.summaries.files.get(path)!.saved);
    if (ask !== this.#untraced) ask.links(path);
    const lookup: NameLookup = {
      tacticWords: () => ask.tacticWords(path),
      tactics: (...args) => ask.tactics(path, ...args),
      named: (...args) => ask.named(path, ...args),
      prose: (...args) => ask.prose(path, ...args),
    };
    const mentions = await this.summaries.mentionsOf(path, parsed);
    return { parsed, mentions, linked: this.index.linked.files.get(path)!, lookup };
  }

  async inputOf(
    { path, status, requires, unsafeFlags, isDependency }: Standing,
    ask?: NameQuestions,
  ): Promise<LibraryInput> {
    const text = await this.textOf(path, ask);
    const { library, printing, headingsBefore } = this.index.files.get(path)!;
    const { results } = this.summaries.files.get(path)!;
    return {
      path,
      library,
      parsed: text.parsed,
      status,
      requires,
      unsafeFlags,
      isDependency,
      findings: results?.findings?.(),
      listing: results?.listing?.(),
      symbols: symbolsOf(text),
      findInProse: (...args) => findInProse(text, ...args),
      printing,
      headingsBefore,
    };
  }

  async symbolsOf(path: string): Promise<FileSymbols> {
    return symbolsOf(await this.textOf(path));
  }

  /** One file's page, for a caller who keeps it in memory. `more` adds to the options of the summaries. */
  async assemble(
    file: Standing,
    view: View,
    more: DocumentOptions = {},
  ): Promise<{ input: LibraryInput; page: Page; diagnostics: Diagnostic[] }> {
    const input = await this.inputOf(file);
    const options = { ...this.summaries.options, ...more };
    const { index } = this;
    const assembly: Assembly = {
      options,
      parseProse: await loadProseParser([input.parsed.source], options),
      secrets: index.secrets,
      findAnywhere: index.linked.findAnywhere,
      findGlobal: index.linked.findGlobal,
      originOf: (target) => index.originOf(target),
      relatedTo: (library) => index.relations.related.get(library) ?? [],
    };
    const { pages, diagnostics } = assembleLibrary([input], [view], assembly);
    return { input, page: pages[0]!.page, diagnostics };
  }

  #lookupIn(path: string): NameLookup {
    if (!this.#lookups.has(path)) this.#lookups.set(path, this.index.linked.lookupIn(path));
    return this.#lookups.get(path)!;
  }
}

/** With the summaries that a build of the same project has left, or will find. */
export function linkChecked(project: CheckedProject): Promise<LinkedFiles> {
  const { files, sources, compiler } = project;
  return LinkedFiles.link(new Summaries(files, compiler.cache, markupOf(sources.settings), finderOfInstalled(project)));
}
