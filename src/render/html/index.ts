import type { Site } from '../../document/tree.js';
import { movedWarnings } from '../page-files.js';
import type { OutputFile, Rendered } from '../types.js';
import { assetFile } from './addresses.js';
import { colorRules } from './colors.js';
import { renderExtraPages } from './extras.js';
import { usesThemeFrame } from './frame.js';
import type { HtmlOptions } from './options.js';
import { overviewOf, type Overview } from './revise.js';
import { renderSingleDocument } from './single.js';
import { placeSite, renderSite } from './site.js';
import { prepareTools, type Tools } from './tools.js';

export type { HtmlOptions, Theme } from './options.js';
export type { TemplateData } from './template-data.js';

/** Writes one view of a project, or two: the first at the top level, and the second under `interface/`. */
export async function renderHtml(sites: Site[], options: HtmlOptions): Promise<Rendered & { overview?: Overview }> {
  const tools = await prepareTools(sites, options);
  const style = options.theme.style + (await colorRules(options.colors));
  if (options.singleFile !== undefined) {
    const content = renderSingleDocument(sites[0]!, style, tools);
    return { files: [{ path: options.singleFile, content }], diagnostics: tools.diagnostics() };
  }
  const views = sites.map((site, number) => placeSite(site, number, renderExtraPages(site, tools)));
  const files = [...views.flatMap((view) => renderSite(view, views, tools)), ...assetsOf(style, tools)];
  for (const { path, content } of options.theme.files) {
    if (files.some((file) => file.path === assetFile(path, options))) {
      tools.warn(`The theme's file ${path} is left out, because tsqdoc writes one of that name. Rename it.`);
    } else files.push({ path: assetFile(path, options), content });
  }
  const diagnostics = [...movedWarnings(sites[0]!, '.html'), ...tools.diagnostics()];
  return { files, diagnostics, overview: overviewOf(views, tools) };
}

function assetsOf(style: string, { options, hasMath }: Tools): OutputFile[] {
  const { theme } = options;
  const assets: OutputFile[] = [{ path: 'style.css', content: `@charset "utf-8";\n${style}` }];
  if (usesThemeFrame(options)) assets.push({ path: 'main.js', content: theme.script });
  if (hasMath) {
    const math = theme.loadMath();
    const mathStyle = options.flat
      ? math.style.replaceAll('url(fonts/', `url(${assetFile('katex/fonts/', options)}`)
      : math.style;
    const mathFiles = [{ path: 'katex.css', content: mathStyle }, ...math.fonts];
    assets.push(...mathFiles.map(({ path, content }) => ({ path: `katex/${path}`, content })));
  }
  const files = assets.map(({ path, content }) => ({ path: assetFile(path, options), content }));
  // A header that was written for coqdoc links to the style sheet that coqdoc leaves beside its pages.
  if (/["'](?:\.\/)?coqdoc\.css["']/.test(options.header ?? '')) {
    files.push({ path: 'coqdoc.css', content: `@import "${assetFile('style.css', options)}";\n` });
  }
  return files;
}
