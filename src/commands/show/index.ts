import { checkProject, type CheckOptions } from '../../checking/check.js';
import { codeText, colourCode } from '../../document/highlight.js';
import type { SymbolKind, Target } from '../../links/types.js';
import type { InstalledLibraries } from '../../pipeline/installed.js';
import { linkChecked } from '../../pipeline/linked.js';
import { privacyErrors } from '../../pipeline/privacy.js';
import { reachableFrom } from '../../project/graph.js';
import { isInterface } from '../../project/names.js';
import type { Sources } from '../../project/read.js';
import { renderTerminal, type TerminalOptions } from '../../render/text/index.js';
import { unstatedType } from '../../render/wording.js';
import { InputError, type Diagnostic } from '../../source/diagnostic.js';
import { groupBy } from '../../source/group.js';
import { likeliestNames, suggest } from '../../source/suggest.js';
import { isPluginCommand } from '../../syntax/keywords.js';
import { plainText } from '../../syntax/markup/walk.js';
import { lastPart, prefixesOf, qualifierOf } from '../../syntax/names.js';
import { argumentsOf, type ParsedFile, type Sentence } from '../../syntax/outline.js';
import { parseSaved } from '../../syntax/recent.js';
import { projectIfAny, readInstalled, readUnchecked, withInstalled } from '../libraries.js';
import { librariesDeclaring, librariesLocating, librariesStarting } from './installed.js';
import { endsWith, fullName, PublicNames } from './names.js';
import { refuseInvalidOptions } from '../valid-options.js';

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
  /** All that it declares. `type` is Coq's, with sections closed. */
  items: { name: string; kind: SymbolKind; line: number; statement: string; documentation: string; type?: string }[];
  diagnostics: Diagnostic[];
}

/** `name` is a full name, or any ending of one that fits nothing else. The project comes before what is installed. */
export async function show(name: string, options: ShowOptions = {}): Promise<Shown> {
  refuseInvalidOptions(options);
  const sources = await projectIfAny(options);
  const own = sources && new PublicNames(await readUnchecked(sources, options));
  const checked = async (libraries: readonly string[]): Promise<PublicNames | undefined> =>
    libraries.length > 0 && options.check !== false ? check(libraries, sources!, own!, options) : undefined;
  const showIn = async (names: PublicNames | undefined): Promise<Shown | undefined> => {
    const target = await names?.theOne(name);
    return target && describe(names!, target, options);
  };

  // The project as it is written, then as Coq checks it, then what is installed, and last what the project's commands make.
  const written = await own?.theOne(name);
  if (written) return describe((await checked([written.library])) ?? own!, written, options);
  const taken = own && (await showIn(await checked(librariesThatMayTake(name, own))));
  if (taken) return taken;
  return withInstalled(options, sources, async (installed) => {
    const { names, known } = await findInstalled(name, installed, own, options);
    const shown = (await showIn(names)) ?? (own && (await showIn(await checked(librariesThatMayMake(name, own)))));
    if (!shown) throw unknownName(name, own?.all ?? [], known);
    return shown;
  });
}

/** `names` are those of the installed library that has the name, if one has. `known` are all that came to light. */
async function findInstalled(
  name: string,
  installed: InstalledLibraries,
  own: PublicNames | undefined,
  options: ShowOptions,
): Promise<{ names?: PublicNames; known: string[] }> {
  const libraries = [...installed.all.keys()].filter((library) => !own?.fileOf(library));
  const read = async (some: readonly string[], check: boolean): Promise<PublicNames> =>
    new PublicNames(await readInstalled(installed, some, { check: check && options.check !== false }));
  const starting = librariesStarting(name, libraries);
  let known = libraries;
  for (const candidates of [() => starting, () => librariesDeclaring(name, libraries, installed)]) {
    const written = await read(candidates(), false);
    const target = await written.theOne(name);
    if (target) return { names: await read([target.library], true), known };
    known = [...known, ...written.all];
  }
  if (options.check === false) return { known };
  // Only Coq knows the rest: what a plugin makes, and all that a library with no source has.
  for (const candidates of [async () => starting, () => librariesLocating(name, libraries, installed)]) {
    const names = await read(await candidates(), true);
    if (await names.theOne(name)) return { names, known };
    known = [...known, ...names.all];
  }
  return { known };
}

/**
 * What Use and Prove declare is known only once it is checked, but a signature has a name with the same end. So are the
 * members that a module has from outside the project, and the names that Coq makes up.
 */
function librariesThatMayTake(name: string, { all, files, linked }: PublicNames): string[] {
  const hasNamesake = all.some((full) => lastPart(full) === lastPart(name));
  const stem = name.replace(/(?<=^|\.)Build_|_(?:rect|ind|rec|sind|instance_\d+)$/, '');
  const holders = all.filter((full) => [stem, ...prefixesOf(qualifierOf(name))].some((each) => endsWith(full, each)));
  return files.flatMap(({ path, library }) =>
    (hasNamesake && linked.summaries.find(path)!.scan!.implements) ||
    holders.some((full) => `${full}.`.startsWith(`${library}.`))
      ? library
      : [],
  );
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

/** `own` and `installed` are the full names that there are. */
function unknownName(name: string, own: readonly string[], installed: readonly string[]): InputError {
  const hint =
    suggest(likeliestNames(name, own)) ||
    suggest(likeliestNames(name, installed)) ||
    suggest(own.filter((full) => lastPart(full) === lastPart(name))) ||
    ' For a name that a plugin has made in an installed library, give that of its file too.';
  return new InputError(`There is no public module or definition "${name}".${hint}`);
}

/** Checks the part of the project that the `wanted` libraries need. */
async function check(
  wanted: readonly string[],
  sources: Sources,
  own: PublicNames,
  options: ShowOptions,
): Promise<PublicNames> {
  const byName = groupBy(own.files, ({ library }) => library);
  const needed = reachableFrom(wanted, (name) => byName.get(name)?.flatMap(({ requires }) => requires) ?? []);
  const interfaces = new Set(sources.files.filter(isInterface).map((file) => file.library));
  const files = sources.files.filter(
    (file) => needed.has(file.library) && interfaces.has(file.library) === isInterface(file),
  );
  const checked = await checkProject(options, { namesOf: wanted }, { sources: { ...sources, files, diagnostics: [] } });
  const linked = await linkChecked(checked).finally(checked.close);
  const diagnostics = [...checked.diagnostics, ...(await privacyErrors(checked, async () => linked))];
  return new PublicNames({
    files: checked.files,
    linked,
    diagnostics: diagnostics.filter(({ severity }) => severity === 'error'),
  });
}

async function describe(names: PublicNames, target: Target, terminal: TerminalOptions): Promise<Shown> {
  const file = names.fileOf(target.library)!;
  const { page, input } = await names.linked.assemble(file, 'interface', { excerpt: target.name });
  const { parsed, symbols } = input;
  const definition = symbols.definitions.find(({ name }) => name === target.name);
  const items = page.entries.map(({ name, kind, line, statement, summary, type }) => ({
    name: fullName({ library: target.library, name }),
    kind,
    line,
    statement: codeText(statement),
    documentation: plainText(summary, codeText),
    ...(type && { type }),
  }));
  const entry = page.entries.find(({ name }) => name === target.name);
  const type = entry && unstatedType(entry);
  const hasType = page.blocks.some((block) => block.kind === 'note' && block.label === 'Type');
  if (type && !hasType)
    page.blocks.push({ kind: 'note', tone: 'type', label: 'Type', code: colourCode(`${entry.label} : ${type}`) });
  const shown: Shown = {
    name: fullName(target),
    kind: definition?.kind ?? 'library',
    library: target.library,
    file: parsed.source.path,
    text: renderTerminal(page.blocks, terminal),
    items,
    diagnostics: names.diagnostics,
  };

  // All there is to know of a sealed module, or of its member, is in its signature.
  const sealedBy = definition?.kind === 'module' ? parsed.sentences[definition.sentence]?.module?.sealedBy : undefined;
  const { start, text } = sealedBy?.head ?? {};
  const cited = symbols.references.find((reference) => reference.start === start)?.target;
  const signature = definition?.signature ?? cited ?? (text ? input.findInProse(start!, text) : undefined);
  if (!signature || !names.fileOf(signature.library)) return shown;
  const inner = await describe(names, signature, terminal);
  return { ...shown, text: `${shown.text}\n\n${inner.text}`, items: [...items, ...inner.items] };
}
