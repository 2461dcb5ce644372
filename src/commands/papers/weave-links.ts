import { join } from 'node:path';
import { assembleSites } from '../../document/site.js';
import { parseGlob } from '../../links/glob.js';
import { placeSavedGlob } from '../../links/saved-glob.js';
import { buildSymbolTable, type SymbolInput } from '../../links/symbols.js';
import type { FileSymbols } from '../../links/types.js';
import { createRouter, isBinder, standardLibraries } from '../../render/router.js';
import type { Evaluation } from '../../snippets/evaluate.js';
import type { Example, Linker } from '../../snippets/example.js';
import { moveSymbols } from '../../snippets/excerpt.js';
import { scriptsOf } from '../../snippets/scripts.js';
import { sourceOfText } from '../../source/source.js';
import { parseFile } from '../../syntax/outline.js';
import { scriptText } from '../../syntax/script.js';
import { readGuides } from '../../checking/read-guides.js';
import { Cache } from '../../store/cache.js';
import type { CheckedProject } from '../../checking/check.js';
import { uncheckedGuide } from '../../checking/check-guide.js';
import { symbolInputs } from '../../checking/findings.js';

export interface EvaluatedRun {
  /** Its key in the cache. */
  key: string;
  blocks: readonly Example[];
  evaluations: readonly Evaluation[];
}

export interface Links {
  symbols: Map<Example, FileSymbols>;
  link: Linker;
}

/** Finds what the names in the examples mean, by compiling them, and where the site at `url` documents that. */
export async function linkExamples(
  project: CheckedProject,
  runs: readonly EvaluatedRun[],
  url: string,
): Promise<Links> {
  const symbols = runs.length > 0 ? await symbolsOf(project, runs) : new Map();
  return { symbols, link: await siteLinker(project, url) };
}

/**
 * The project's own table cannot serve here, nor this one for the site: a table is finished once it is built, and a
 * name that only an example cites may gain an anchor in this one that the published site lacks.
 */
async function symbolsOf(project: CheckedProject, runs: readonly EvaluatedRun[]): Promise<Links['symbols']> {
  const { compiler, outcomes } = project;
  const scripts = runs.flatMap(({ key, blocks, evaluations }) =>
    scriptsOf(blocks, evaluations).map((script, index) => ({ ...script, blocks, key: Cache.key(key, 'glob', index) })),
  );
  const inputs = symbolInputs(compiler, outcomes);
  for (const { key, sentences } of scripts) inputs.push(await compileScript(project, key, sentences));
  const table = buildSymbolTable(inputs);

  const symbols = new Map<Example, FileSymbols>();
  for (const { key, blocks, copies } of scripts) {
    for (const [index, ofBlock] of copies) {
      const { definitions, references } = moveSymbols(table.files.get(key)!, ofBlock);
      const before = symbols.get(blocks[index]!);
      symbols.set(blocks[index]!, {
        definitions: [...(before?.definitions ?? []), ...definitions],
        references: [...(before?.references ?? []), ...references],
      });
    }
  }
  return symbols;
}

async function compileScript(project: CheckedProject, key: string, sentences: readonly string[]): Promise<SymbolInput> {
  const { cache, checker } = project.compiler;
  let glob = sentences.length === 0 ? '' : cache.get<string>(key);
  if (glob === undefined) {
    const environment = project.environment('Top');
    // A proof left open at the end is an error, but the glob data is complete all the same.
    const compilation = await checker.compile({ environment, sentences, voPath: join(environment.scratch, 'Top.vo') });
    glob = compilation.glob;
    if (!compilation.answers.at(-1)?.fatal) cache.put(key, glob);
  }
  const source = sourceOfText(key, scriptText(sentences));
  // It was made from this very text, so there is no digest to check.
  const entries = placeSavedGlob(source, { ...parseGlob(glob), digest: undefined });
  return { path: key, library: 'Top', parsed: parseFile(source), entries };
}

/** The site is assembled as a build would, so a name links only if its anchor is there. */
async function siteLinker({ sources, libraries, symbols, compiler }: CheckedProject, url: string): Promise<Linker> {
  // The front page has a say in what the libraries' files are called.
  const front = readGuides(sources).guides.filter(({ kind }) => kind === 'front');
  const files = [...front.map((guide) => uncheckedGuide(guide, '').input), ...libraries];
  const { sites } = await assembleSites({ title: '', files, symbols }, ['full'], sources.settings);
  const externals = [...(sources.settings.externals ?? []), ...standardLibraries(compiler.checker.version)];
  const router = createRouter(sites[0]!, externals);
  const base = url === '' ? '' : `${url.replace(/\/(?:index\.html)?$/, '')}/`;
  return (target) => {
    // The bound names of a quoted definition have anchors too, but a link to one would only be noise.
    if (target.library === 'Top' || isBinder(target.name)) return undefined;
    const href = router.href(target);
    return href && router.resolve(target)?.kind === 'page' ? base + href : href;
  };
}
