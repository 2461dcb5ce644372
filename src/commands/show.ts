import { dirname } from 'node:path';
import { selectChecker } from '../checker/select.js';
import { assembleSites } from '../document/site.js';
import { codeText } from '../document/highlight.js';
import { targetKey, type Site } from '../document/tree.js';
import type { SymbolKind, Target } from '../links/types.js';
import { isImplementingCommand } from '../interfaces/implementation.js';
import { findFiles, relativePath } from '../project/folders.js';
import { reachableFrom } from '../project/graph.js';
import { findProjectRoot } from '../project/load.js';
import { isIdentifier, libraryOf } from '../project/names.js';
import type { LoadPath } from '../project/types.js';
import { renderTerminal, type TerminalOptions } from '../render/text/index.js';
import { InputError, type Diagnostic } from '../source/diagnostic.js';
import { groupBy } from '../source/group.js';
import { readSource } from '../source/source.js';
import { likeliestNames, suggest } from '../source/suggest.js';
import { isPluginCommand } from '../syntax/keywords.js';
import { plainText } from '../syntax/markup/walk.js';
import { lastPart, prefixesOf } from '../syntax/names.js';
import { argumentsOf, type ParsedFile, type Sentence } from '../syntax/outline.js';
import { checkProject, type Analysis, type CheckOptions } from '../checking/check.js';
import { readSources, type Sources } from '../project/read.js';
import { readUnchecked } from '../checking/unchecked.js';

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

const fullName = ({ library, name }: Target): string => (name ? `${library}.${name}` : library);
const endsWith = (full: string, wanted: string): boolean => `.${full}`.endsWith(`.${wanted}`);

/** `name` is a full name, or any ending of one that fits nothing else. The project comes before what is installed. */
export async function show(name: string, options: ShowOptions = {}): Promise<Shown> {
  const sources = await projectIfAny(options);
  let analysis = sources && readUnchecked(sources);
  let candidates = analysis ? await publicNames(analysis) : new Map<string, Target>();
  const matching = (): string[] =>
    candidates.has(name) ? [name] : [...candidates.keys()].filter((full) => endsWith(full, name));
  const own = [...candidates.keys()];
  // What Use and Prove declare is known only once it is checked, but a signature has a name with the same end.
  const mayBeTaken = matching().length === 0 && own.some((full) => lastPart(full) === lastPart(name));
  const takers = (analysis?.libraries ?? [])
    .filter(({ parsed }) => parsed.sentences.some(isImplementingCommand))
    .map(({ library }) => library);
  if (mayBeTaken && takers.length > 0 && options.check !== false)
    candidates = await publicNames(await check(takers, analysis!, options));
  const isInstalled = matching().length === 0;
  if (isInstalled) {
    const installed = await installedSources(name, options, sources);
    const makers = analysis && options.check !== false ? librariesThatMayMake(name, analysis) : [];
    const inProject = analysis;
    analysis = readUnchecked(installed.sources);
    candidates = await publicNames(analysis);
    const elsewhere = [...installed.libraries, ...candidates.keys()];
    if (matching().length === 0 && makers.length > 0) {
      analysis = await check(makers, inProject!, options);
      candidates = await publicNames(analysis);
    }
    if (matching().length === 0) throw unknownName(name, own, elsewhere);
  }

  const target = choose(name, matching(), candidates);
  if (isInstalled || options.check === false) return describe(analysis!, target, [], options);
  const checked = await check([target.library], analysis!, options);
  return describe(
    checked,
    target,
    checked.diagnostics.filter(({ severity }) => severity === 'error'),
    options,
  );
}

/** What a plugin declares is known only once it is checked. Its command then mentions a part of the name. */
function librariesThatMayMake(name: string, { libraries }: Analysis): string[] {
  const parts = `_${name.replaceAll('.', '_')}_`;
  const mayMake = (parsed: ParsedFile, sentence: Sentence): boolean =>
    !sentence.stepOf &&
    isPluginCommand(sentence.command.keyword) &&
    argumentsOf(parsed, sentence).some(({ text }) => parts.includes(`_${text}_`));
  return libraries
    .filter(({ parsed }) => parsed.sentences.some((sentence) => mayMake(parsed, sentence)))
    .map(({ library }) => library);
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

/** With an `excerpt`, the site has that library and those that it needs, whose hidden names it must not show either. */
async function interfaceOf(analysis: Analysis, excerpt?: Target): Promise<Site> {
  const { sources, libraries, symbols } = analysis;
  const needed = excerpt && neededBy([excerpt.library], analysis);
  const files = libraries.filter(({ library }) => needed?.has(library) ?? true);
  const { sites } = await assembleSites({ title: '', files, symbols }, ['interface'], {
    prose: sources.settings.prose,
    excerpt: excerpt?.name,
  });
  return sites[0]!;
}

/** A sealed module's member leads to its declaration in the signature. */
async function publicNames(analysis: Analysis): Promise<Map<string, Target>> {
  const { pages, redirects } = await interfaceOf(analysis);
  const targets = pages.flatMap(({ name: library, entries }) => [
    { library, name: '' },
    ...entries.filter(({ kind }) => kind !== 'variable' && kind !== 'section').map(({ name }) => ({ library, name })),
  ]);
  const sealed = [...analysis.symbols.files.values()].flatMap(({ definitions }) =>
    definitions.filter((each) => redirects.has(targetKey(each))),
  );
  return new Map([
    ...targets.map((each) => [fullName(each), each] as const),
    ...sealed.map((each) => [fullName(each), redirects.get(targetKey(each))!] as const),
  ]);
}

function choose(name: string, matches: readonly string[], candidates: ReadonlyMap<string, Target>): Target {
  const distinct = new Set(matches.map((match) => targetKey(candidates.get(match)!)));
  if (distinct.size === 1) return candidates.get(matches[0]!)!;
  const listed = matches.slice(0, 20).map((match) => `\n  ${match}`);
  throw new InputError(`"${name}" fits ${matches.length} names. Give more of the one that you mean:${listed.join('')}`);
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

/** The installed files that the name could start with, as a project; and the names of all installed libraries. */
async function installedSources(
  name: string,
  options: ShowOptions,
  own: Sources | undefined,
): Promise<{ sources: Sources; libraries: string[] }> {
  const { checker } = await selectChecker(options.checker ?? 'auto', own?.settings);
  await checker.close();
  const loadPaths: LoadPath[] = [...checker.installed, ...(own?.project.loadPaths ?? options.loadPaths ?? [])];
  const paths = new Set(
    loadPaths.flatMap(({ directory }) =>
      findFiles(directory, { wants: (file) => file.endsWith('.v'), enters: isIdentifier }),
    ),
  );
  const inProject = new Set(own?.files.map(({ library }) => library));
  const all = [...paths]
    .map((path) => ({ path, library: libraryOf(loadPaths, path)! }))
    .filter(({ library }) => library && !inProject.has(library));
  const starts = prefixesOf(name);
  const root = dirname(loadPaths[0]?.directory ?? '.');
  const files = all
    .filter(({ library }) => starts.some((start) => endsWith(library, start)))
    .map(({ path, library }) => ({ path: relativePath(root, path), library, flags: [], source: readSource(path) }));
  const project = { root, name, loadPaths: [], pluginPaths: [], files, diagnostics: [] };
  return {
    sources: { project, settings: {}, files, skip: [], diagnostics: [] },
    libraries: all.map(({ library }) => library),
  };
}

/** The `wanted` libraries, and all that they require. */
function neededBy(wanted: readonly string[], { libraries }: Analysis): Set<string> {
  const byName = groupBy(libraries, ({ library }) => library);
  return reachableFrom(wanted, (name) => byName.get(name)?.flatMap(({ requires }) => requires) ?? []);
}

/** Checks the part of the project that the `wanted` libraries need. */
async function check(wanted: readonly string[], analysis: Analysis, options: ShowOptions) {
  const { sources } = analysis;
  const needed = neededBy(wanted, analysis);
  const interfaces = new Set(sources.files.filter(({ path }) => path.endsWith('.vi')).map((file) => file.library));
  const files = sources.files.filter(
    (file) => needed.has(file.library) && interfaces.has(file.library) === file.path.endsWith('.vi'),
  );
  const checked = await checkProject(options, { namesOf: wanted }, { sources: { ...sources, files, diagnostics: [] } });
  await checked.close();
  return checked;
}

async function describe(
  analysis: Analysis,
  target: Target,
  diagnostics: Diagnostic[],
  terminal: TerminalOptions,
): Promise<Shown> {
  const page = (await interfaceOf(analysis, target)).pages.find(({ name }) => name === target.library);
  const { parsed } = analysis.libraries.find(({ path }) => path === page!.sourcePath)!;
  const symbols = analysis.symbols.files.get(page!.sourcePath)!;
  const definition = symbols.definitions.find(({ name }) => name === target.name);
  const items = page!.entries.map(({ name, kind, line, statement, summary }) => ({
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
    text: renderTerminal(page!.blocks, terminal),
    items,
    diagnostics,
  };

  // All there is to know of a sealed module is in its signature.
  const sealedBy = definition && parsed.sentences[definition.sentence]?.module?.sealedBy;
  const { start, text } = sealedBy?.head ?? {};
  const cited = symbols.references.find((reference) => reference.start === start)?.target;
  const signature = cited ?? (text ? analysis.symbols.resolveProse(page!.sourcePath, start!, text) : undefined);
  if (!signature || !analysis.libraries.some(({ library }) => library === signature.library)) return shown;
  const inner = await describe(analysis, signature, [], terminal);
  return { ...shown, text: `${shown.text}\n\n${inner.text}`, items: [...items, ...inner.items] };
}
