import type { Selection } from '../../checker/select.js';
import type { SiteInput } from '../../document/input.js';
import { assembleSites } from '../../document/site.js';
import type { View } from '../../document/tree.js';
import { relativePath } from '../../project/folders.js';
import { pathMatcher } from '../../project/patterns.js';
import { locateSetting } from '../../project/settings.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { didYouMean } from '../../source/suggest.js';
import { checkProject, skippedPaths, trustedPaths, type Analysis } from '../../checking/check.js';
import { inFileOrder } from '../../checking/diagnostics.js';
import { writeOutput } from '../../store/output.js';
import { defaultOutDir, fromCurrentFolder, type Sources } from '../../project/read.js';
import type { BuildOptions } from './index.js';
import type { Made } from './stamp.js';
import { readUnchecked } from '../../checking/unchecked.js';
import { packAll } from './kept.js';
import { prepareRenderer } from './renderers.js';
import { documentOptions } from './stage-options.js';
import { createUrlLocator, imageFiles, shownImages } from './urls.js';

/** Runs the stages, and writes the output. With no `selection`, nothing is checked. */
export async function make(options: BuildOptions, sources: Sources, selection: Selection | undefined): Promise<Made> {
  const render = await prepareRenderer(options, sources, selection?.checker);
  const record = options.goals === false ? 'examples' : 'goals';
  const checked = selection && (await checkProject(options, { record }, { sources, selection }));
  await checked?.close();
  const analysis = checked ?? readUnchecked(sources, options);

  const { settings, project } = sources;
  const ordered = inReadingOrder(analysis);
  const locator = createUrlLocator(sources);
  const input = { title: settings.title ?? project.name, files: ordered.files, symbols: analysis.symbols };
  const assembled = await assembleSites(input, viewsOf(options), documentOptions(options, sources, locator));
  const images = shownImages(locator, assembled.sites, (options.format ?? 'html') === 'html');
  const { overview, ...rendered } = await render(assembled.sites, imageFiles(project.root, images));
  const outputs = writeOutput(options.outDir ?? defaultOutDir, rendered.files);

  const stages = [analysis, ordered, assembled, locator, rendered];
  const diagnostics = inFileOrder(
    sources,
    stages.flatMap((stage) => stage.diagnostics),
  );
  return {
    report: {
      checked: analysis.checked,
      reused: analysis.reused,
      ...(checked && trustedPaths(checked)),
      skipped: checked ? skippedPaths(checked) : [],
      diagnostics,
      entry: rendered.entry,
    },
    required: checked?.required,
    mentioned: [
      ...locator.mentioned,
      ...(checked?.compiler.installed.filesRead ?? []).map((path) => relativePath(project.root, path)),
    ],
    outputs,
    keep: checked && overview && (() => packAll(checked, assembled, { overview, images })),
  };
}

function viewsOf({ format = 'html', view = format === 'html' ? 'both' : 'full', abridge }: BuildOptions): View[] {
  if (view === 'interface') return ['interface'];
  const main = abridge ?? 'full';
  return view === 'both' ? [main, 'interface'] : [main];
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
