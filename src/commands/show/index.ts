import { existsSync } from 'node:fs';
import { checkProject, type CheckOptions } from '../../checking/check.js';
import { codeText } from '../../document/highlight.js';
import type { SymbolKind, Target } from '../../links/types.js';
import { Helper, summariseAll } from '../../pipeline/helper.js';
import { linkChecked, LinkedFiles } from '../../pipeline/linked.js';
import { privacyErrors } from '../../pipeline/privacy.js';
import { Summaries } from '../../pipeline/summaries.js';
import { analyseUnchecked, withSavedGlobs } from '../../pipeline/unchecked.js';
import { reachableFrom } from '../../project/graph.js';
import { findProjectRoot } from '../../project/load.js';
import { isInterface } from '../../project/names.js';
import { defaultCacheDir, readSources, type Sources } from '../../project/read.js';
import { renderTerminal, type TerminalOptions } from '../../render/text/index.js';
import { InputError, type Diagnostic } from '../../source/diagnostic.js';
import { groupBy } from '../../source/group.js';
import { likeliestNames, suggest } from '../../source/suggest.js';
import { Cache } from '../../store/cache.js';
import { MemoryStore, type Store } from '../../store/store.js';
import { isPluginCommand } from '../../syntax/keywords.js';
import { plainText } from '../../syntax/markup/walk.js';
import { lastPart } from '../../syntax/names.js';
import { argumentsOf, type ParsedFile, type Sentence } from '../../syntax/outline.js';
import { parseSaved } from '../../syntax/recent.js';
import { installedSources } from './installed.js';
import { fullName, isOneTarget, PublicNames } from './names.js';

export interface ShowOptions extends CheckOptions, TerminalOptions {
  /** False runs no checker, so that the types which Coq infers are not shown. Default: true. */
  check?: boolean;
}

/** A library's, a module's or a definition's interface. */
export interface Shown {
  /** In full, with the library. */
  name: string;
  kind: SymbolKind;
  library: string;
  file: string;
  /** As a terminal shows it. */
  text: string;
  /** All that it declares. */
  items: { name: string; kind: SymbolKind; line: number; statement: string; documentation: string }[];
  diagnostics: Diagnostic[];
}

/** `name` is a full name, or any ending of one that fits nothing else. The project comes before what is installed. */
export async function show(name: string, options: ShowOptions = {}): Promise<Shown> {
  const sources = await projectIfAny(options);
  const own = sources && (await readUnchecked(sources, storeFor(options), options));
  const { names, matches, isInstalled } = await find(name, options, sources, own);
  if (!isOneTarget(matches)) {
    const listed = [...matches.keys()].slice(0, 20).map((match) => `\n  ${match}`);
    throw new InputError(`"${name}" fits ${matches.size} names. Give more of the one that you mean:${listed.join('')}`);
  }
  const target = [...matches.values()][0]!;
  if (isInstalled || options.check === false) return describe(names, target, [], options);
  const checked = await check([target.library], sources!, own!, options);
  return describe(checked.names, target, checked.errors, options);
}

/** Looks in the project as it is written, then as Coq checks it, and among the installed libraries. */
async function find(
  name: string,
  options: ShowOptions,
  sources: Sources | undefined,
  own: PublicNames | undefined,
): Promise<{ names: PublicNames; matches: Map<string, Target>; isInstalled: boolean }> {
  const lookIn = async (names: PublicNames | undefined, isInstalled: boolean) => {
    const matches = await names?.matching(name);
    return matches?.size ? { names: names!, matches, isInstalled } : undefined;
  };
  const checked = async (choose: (own: PublicNames) => string[]): Promise<PublicNames | undefined> => {
    const libraries = own && options.check !== false ? choose(own) : [];
    return libraries.length > 0 ? (await check(libraries, sources!, own!, options)).names : undefined;
  };
  const inProject =
    (await lookIn(own, false)) ?? (await lookIn(await checked((all) => librariesThatMayTake(name, all)), false));
  if (inProject) return inProject;

  const installed = await installedSources(name, options, sources);
  const outside = await readUnchecked(installed.sources, new MemoryStore(), options);
  const found =
    (await lookIn(outside, true)) ?? (await lookIn(await checked((all) => librariesThatMayMake(name, all)), true));
  if (!found) throw unknownName(name, own?.all ?? [], [...installed.libraries, ...outside.all]);
  return found;
}

/** A question leaves no cache behind, but it uses one that is there. */
function storeFor({ cacheDir = defaultCacheDir }: ShowOptions): Store {
  const cache = new Cache(cacheDir);
  return existsSync(cache.folder) && cache.isWritable() ? cache : new MemoryStore();
}

async function readUnchecked(sources: Sources, store: Store, { jobs }: ShowOptions): Promise<PublicNames> {
  const summaries = new Summaries(withSavedGlobs(sources), store, { prose: sources.settings.prose });
  const helper = new Helper(summaries, jobs);
  await summariseAll(summaries, helper).finally(() => helper.close());
  const { files } = analyseUnchecked(sources, summaries);
  return new PublicNames(files, await LinkedFiles.link(summaries));
}

/** What Use and Prove declare is known only once it is checked, but a signature has a name with the same end. */
function librariesThatMayTake(name: string, { all, files, linked }: PublicNames): string[] {
  if (!all.some((full) => lastPart(full) === lastPart(name))) return [];
  return files.filter(({ path }) => linked.summaries.find(path)!.scan!.implements).map(({ library }) => library);
}

/** What a plugin declares is known only once it is checked. Its command then mentions a part of the name. */
function librariesThatMayMake(name: string, { files }: PublicNames): string[] {
  const parts = `_${name.replaceAll('.', '_')}_`;
  const mayMake = (parsed: ParsedFile, sentence: Sentence): boolean =>
    !sentence.stepOf &&
    isPluginCommand(sentence.command.keyword) &&
    argumentsOf(parsed, sentence).some(({ text }) => parts.includes(`_${text}_`));
  return files.flatMap(({ library, saved }) => {
    const parsed = parseSaved(saved);
    return parsed.sentences.some((sentence) => mayMake(parsed, sentence)) ? library : [];
  });
}

/** Outside any project, only the installed libraries are searched. */
async function projectIfAny(options: ShowOptions): Promise<Sources | undefined> {
  const path = options.path ?? findProjectRoot('.');
  try {
    return await readSources({ ...options, path });
  } catch (error) {
    if (path === undefined && error instanceof InputError) return undefined;
    throw error;
  }
}

/** `own` and `installed` are the full names that there are. */
function unknownName(name: string, own: readonly string[], installed: readonly string[]): InputError {
  const hint =
    suggest(likeliestNames(name, own)) ||
    suggest(likeliestNames(name, installed)) ||
    suggest(own.filter((full) => lastPart(full) === lastPart(name))) ||
    ' For an installed library, give the name of its file too, as in Lists.List.map.';
  return new InputError(`There is no public module or definition "${name}".${hint}`);
}

/** Checks the part of the project that the `wanted` libraries need. */
async function check(
  wanted: readonly string[],
  sources: Sources,
  own: PublicNames,
  options: ShowOptions,
): Promise<{ names: PublicNames; errors: Diagnostic[] }> {
  const byName = groupBy(own.files, ({ library }) => library);
  const needed = reachableFrom(wanted, (name) => byName.get(name)?.flatMap(({ requires }) => requires) ?? []);
  const interfaces = new Set(sources.files.filter(isInterface).map((file) => file.library));
  const files = sources.files.filter(
    (file) => needed.has(file.library) && interfaces.has(file.library) === isInterface(file),
  );
  const checked = await checkProject(options, { namesOf: wanted }, { sources: { ...sources, files, diagnostics: [] } });
  const linked = await linkChecked(checked).finally(checked.close);
  const diagnostics = [...checked.diagnostics, ...(await privacyErrors(checked, async () => linked))];
  return {
    names: new PublicNames(checked.files, linked),
    errors: diagnostics.filter(({ severity }) => severity === 'error'),
  };
}

async function describe(
  names: PublicNames,
  target: Target,
  diagnostics: Diagnostic[],
  terminal: TerminalOptions,
): Promise<Shown> {
  const file = names.fileOf(target.library)!;
  const { page, input } = await names.linked.assemble(file, 'interface', { excerpt: target.name });
  const { parsed, symbols } = input;
  const definition = symbols.definitions.find(({ name }) => name === target.name);
  const items = page.entries.map(({ name, kind, line, statement, summary }) => ({
    name: fullName({ library: target.library, name }),
    kind,
    line,
    statement: codeText(statement),
    documentation: plainText(summary, codeText),
  }));
  const shown: Shown = {
    name: fullName(target),
    kind: definition?.kind ?? 'library',
    library: target.library,
    file: parsed.source.path,
    text: renderTerminal(page.blocks, terminal),
    items,
    diagnostics,
  };

  // All there is to know of a sealed module is in its signature.
  const sealedBy = definition && parsed.sentences[definition.sentence]?.module?.sealedBy;
  const { start, text } = sealedBy?.head ?? {};
  const cited = symbols.references.find((reference) => reference.start === start)?.target;
  const signature = cited ?? (text ? input.findInProse(start!, text) : undefined);
  if (!signature || !names.fileOf(signature.library)) return shown;
  const inner = await describe(names, signature, [], terminal);
  return { ...shown, text: `${shown.text}\n\n${inner.text}`, items: [...items, ...inner.items] };
}
