import { join } from 'node:path';
import { movedLibraries } from '../../document/page-names.js';
import { shownIn } from '../../document/pages.js';
import { parseGlob } from '../../links/glob.js';
import { placeSavedGlob } from '../../links/saved-glob.js';
import { readNames } from '../../links/read.js';
import { symbolsOf } from '../../links/symbols.js';
import type { SymbolInput } from '../../links/text.js';
import type { FileSymbols, Found } from '../../links/types.js';
import { createRouter, isBinder, standardLibraries } from '../../render/router.js';
import type { Example, Linker } from '../../snippets/example.js';
import { moveSymbols } from '../../snippets/excerpt.js';
import { scriptsOf } from '../../snippets/scripts.js';
import { sourceOfText } from '../../source/source.js';
import { parseFile } from '../../syntax/outline.js';
import { scriptText } from '../../syntax/script.js';
import { readGuides } from '../../checking/read-guides.js';
import { keyOf } from '../../store/store.js';
import { homeOf } from '../../pipeline/site-plan.js';
import { expectedAnchors } from '../../summary/project.js';
import type { Surroundings } from './surroundings.js';
import type { EvaluatedRun } from './weave-runs.js';

export interface Links {
  symbols: Map<Example, FileSymbols>;
  link: Linker;
  /** Where a name that Coq has printed is documented. */
  find(global: Found): Found | undefined;
}

/** Finds what the names in the examples mean, by compiling them, and where the site at `url` documents that. */
export async function linkExamples(project: Surroundings, runs: readonly EvaluatedRun[], url: string): Promise<Links> {
  // A name that only an example cites may gain an anchor that the published site lacks, so the site's are taken first.
  const link = await siteLinker(project, url);
  const { linked } = (await project.link()).index;
  // A quoted file's names may have its open sections in them.
  const paths = new Map(project.files.map(({ library, path }) => [library, path]));
  const find = (global: Found) => linked.findGlobal(global, paths.get(global.library));
  return { symbols: await symbolsOfExamples(project, runs), link, find };
}

async function symbolsOfExamples(project: Surroundings, runs: readonly EvaluatedRun[]): Promise<Links['symbols']> {
  const scripts = runs.flatMap(({ key, steps, evaluations }) =>
    scriptsOf(steps, evaluations).map((script, index) => ({ ...script, steps, key: keyOf(key, 'glob', index) })),
  );
  const { linked } = (await project.link()).index;
  const symbols = new Map<Example, FileSymbols>();
  for (const { key, sentences, steps, copies } of scripts) {
    const input = await compileScript(project, key, sentences);
    const { declarations, mentions } = readNames(input);
    linked.add(declarations);
    const text = { parsed: input.parsed, mentions, linked: linked.files.get(key)!, lookup: linked.lookupIn(key) };
    const whole = symbolsOf(text);
    for (const [index, ofBlock] of copies) {
      const { example, offset = 0 } = steps[index]!;
      const own = [{ start: offset, end: offset + example.code.length, at: 0 }];
      const { definitions, references } = moveSymbols(moveSymbols(whole, ofBlock), own);
      const before = symbols.get(example);
      symbols.set(example, {
        definitions: [...(before?.definitions ?? []), ...definitions],
        references: [...(before?.references ?? []), ...references],
      });
    }
  }
  return symbols;
}

async function compileScript(project: Surroundings, key: string, sentences: readonly string[]): Promise<SymbolInput> {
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

/** A name links only if the summaries say that its anchor is there. */
async function siteLinker({ whole, compiler, link }: Surroundings, url: string): Promise<Linker> {
  const { index } = await link();
  // The front page, and libraries that the paper does not need, have a say in what the libraries' files are called.
  const libraries = new Set(whole.files.map(({ library }) => library));
  const moved = movedLibraries([...libraries], homeOf(readGuides(whole).guides));
  const pages = [...index.libraries].map(([name, files]) => ({
    kind: 'library' as const,
    name,
    movedTo: moved.get(name),
    anchors: expectedAnchors(shownIn('full', files), 'full'),
  }));
  const externals = [...(whole.settings.externals ?? []), ...standardLibraries(compiler.checker.version)];
  const router = createRouter(
    { title: '', view: 'full', pages, libraries, redirects: index.signaturesIn('full') },
    externals,
  );
  const base = url === '' ? '' : `${url.replace(/\/(?:index\.html)?$/, '')}/`;
  return (target) => {
    // The bound names of a quoted definition have anchors too, but a link to one would only be noise.
    if (target.library === 'Top' || isBinder(target.name)) return undefined;
    const href = router.href(target);
    return href && router.resolve(target)?.kind === 'page' ? base + href : href;
  };
}
