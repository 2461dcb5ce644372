import { join, resolve } from 'node:path';
import type { SiteInput } from '../document/input.js';
import { assembleSites } from '../document/site.js';
import type { Site, View } from '../document/tree.js';
import { pathMatcher } from '../project/patterns.js';
import { locateSetting } from '../project/settings.js';
import type { External } from '../project/types.js';
import { standardLibraries } from '../render/router.js';
import type { OutputFile } from '../render/types.js';
import { InputError, type Diagnostic } from '../source/diagnostic.js';
import { didYouMean } from '../source/suggest.js';
import { checkProject, distinct, type Analysis, type CheckOptions } from './check.js';
import { writeOutput } from './output.js';
import { defaultOutDir, fromCurrentFolder, readSources, type Sources } from './sources.js';
import { readUnchecked } from './unchecked.js';
import { createUrlLocator, imageFiles } from './urls.js';

export interface BuildOptions extends CheckOptions {
  /** False runs no checker, and links from the .glob files beside the sources. Default: true. */
  check?: boolean;
  /** False records no proof states. Default: true. */
  goals?: boolean;
  /** Default: `both` for HTML, else `full`. */
  view?: 'both' | 'full' | 'interface';
  /** Drops proofs from the full view, as coqdoc's `-g` and `-l` do. */
  abridge?: 'gallina' | 'light';
  format?: 'html' | 'latex' | 'pdf';
  /** A built-in theme's name, or a folder. */
  theme?: string;
  externals?: readonly External[];
  /** Shows raw HTML and LaTeX in comments as text. */
  safe?: boolean;
}

/** What a run did. With errors among the diagnostics, the output is still written as far as it can be. */
export interface Report {
  /** The paths, relative to the project, of the files on which a checker ran. */
  checked: string[];
  /** Those that were served from the cache. */
  reused: string[];
  diagnostics: Diagnostic[];
}

export interface BuildReport extends Report {
  /** The absolute path of the file to open first. Absent if TeX failed to make it. */
  entry?: string;
}

/** Checks a project and writes its documentation. Throws an `InputError` only if there is nothing to write. */
export async function build(options: BuildOptions = {}): Promise<BuildReport> {
  const sources = await readSources(options);
  const render = await prepareRenderer(options, sources);
  let analysis: Analysis;
  let version: string | undefined;
  if (options.check === false) analysis = readUnchecked(sources);
  else {
    const checked = await checkProject(
      options,
      { record: options.goals === false ? 'examples' : 'goals' },
      { sources },
    );
    await checked.close();
    analysis = checked;
    version = checked.bench.checker.version;
  }

  const { settings, project } = sources;
  const ordered = inReadingOrder(analysis);
  const locator = createUrlLocator(analysis);
  const input = { title: settings.title ?? project.name, files: ordered.files, symbols: analysis.symbols };
  const assembled = await assembleSites(input, viewsOf(options), {
    prose: settings.prose,
    safe: options.safe,
    locateUrl: locator.locateUrl,
  });
  const externals = [...(options.externals ?? []), ...(settings.externals ?? []), ...standardLibraries(version)];
  const rendered = await render(assembled.sites, externals, imageFiles(locator, assembled.sites));

  const outDir = options.outDir ?? defaultOutDir;
  writeOutput(outDir, rendered.files);
  const diagnostics = distinct([analysis, ordered, assembled, locator, rendered].flatMap((stage) => stage.diagnostics));
  return {
    checked: analysis.checked,
    reused: analysis.reused,
    diagnostics,
    entry: rendered.entry && resolve(join(outDir, rendered.entry)),
  };
}

function viewsOf({ format = 'html', view = format === 'html' ? 'both' : 'full', abridge }: BuildOptions): View[] {
  return view === 'interface'
    ? ['interface']
    : view === 'full'
      ? [abridge ?? 'full']
      : [abridge ?? 'full', 'interface'];
}

/** The front page, then what the setting `order` lists, then the other guides and libraries. */
function inReadingOrder({ sources, guides, libraries }: Analysis): {
  files: SiteInput['files'];
  diagnostics: Diagnostic[];
} {
  const all = [...guides, ...libraries];
  const namesOf = (file: (typeof all)[number]): string[] =>
    file.kind === 'library' ? [file.library, file.path.replace(/\.vi$/, '.v'), file.path] : [file.path];
  const diagnostics: Diagnostic[] = [];
  const listed = (sources.settings.order ?? []).flatMap((entry, index) => {
    const matches = pathMatcher(entry);
    const found = all.filter((file) =>
      namesOf(file).some((name) => matches(name) || (file.kind === 'library' && name.startsWith(`${entry}.`))),
    );
    if (found.length > 0) return found;
    const message = `"${entry}" in "order" is no file or library of this project.${didYouMean(entry, all.flatMap(namesOf))}`;
    const { root } = sources.project;
    diagnostics.push(
      fromCurrentFolder(root, { severity: 'warning', message, location: locateSetting(root, ['order', index]) }),
    );
    return [];
  });
  return { files: [...new Set([...guides.filter(({ kind }) => kind === 'front'), ...listed, ...all])], diagnostics };
}

type Renderer = (
  sites: Site[],
  externals: External[],
  images: OutputFile[],
) => Promise<{ files: OutputFile[]; entry?: string; diagnostics: Diagnostic[] }>;

/** Before anything is checked, so that a wrong theme is reported at once. */
async function prepareRenderer(options: BuildOptions, { settings, project }: Sources): Promise<Renderer> {
  if ((options.format ?? 'html') === 'html') {
    const [{ loadTheme }, { renderHtml }] = await Promise.all([
      import('./theme.js'),
      import('../render/html/index.js'),
    ]);
    const theme = options.theme === undefined ? loadTheme(settings.theme, project.root) : loadTheme(options.theme);
    return async (sites, externals, images) => {
      const { files, diagnostics } = await renderHtml(sites, {
        theme,
        externals,
        colors: settings.colors,
        sourceUrl: settings.sourceUrl,
      });
      return { files: [...files, ...images], entry: 'index.html', diagnostics };
    };
  }
  const [{ loadLatexStyle, runTex }, { renderLatex }] = await Promise.all([
    import('./tex.js'),
    import('../render/latex/index.js'),
  ]);
  return async (sites, externals, images) => {
    const files = new Map(images.map((file) => [file.path, file]));
    const diagnostics: Diagnostic[] = [];
    const entries: string[] = [];
    for (const [index, site] of sites.entries()) {
      const stem = `${project.name.replace(/[^\w.-]+/g, '_')}${index > 0 ? '-interface' : ''}`;
      const made = renderLatex(site, {
        style: loadLatexStyle(),
        fileName: `${stem}.tex`,
        title: site.title,
        toc: true,
        externals,
        safe: options.safe,
      });
      diagnostics.push(...made.diagnostics);
      for (const file of made.files) files.set(file.path, file);
      try {
        if (options.format === 'pdf')
          files.set(`${stem}.pdf`, {
            path: `${stem}.pdf`,
            content: await runTex([...made.files, ...images], { format: 'pdf' }),
          });
        entries.push(`${stem}.${options.format === 'pdf' ? 'pdf' : 'tex'}`);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        diagnostics.push(error.diagnostic);
      }
    }
    return { files: [...files.values()], entry: entries[0], diagnostics };
  };
}
