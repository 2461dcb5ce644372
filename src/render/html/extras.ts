import { foldCase } from '../../document/page-names.js';
import type { Site } from '../../document/tree.js';
import { defaultIndexName, fileOf, graphFile, homeFile } from './addresses.js';
import { chapterOf, renderContents } from './contents.js';
import { usesThemeFrame } from './frame.js';
import { renderGraphs } from './graph.js';
import { renderIndex } from './names.js';
import { renderTitle, titleHeadingOf } from './page.js';
import type { TemplateData } from './template-data.js';
import type { Tools } from './tools.js';

/** A page that no source file stands behind. */
export interface ExtraPage {
  kind: TemplateData['kind'];
  file: string;
  title: string;
  contentHtml: string;
  /** What the link to it is called, if every page has one. */
  label?: string;
}

/** The contents, the index and the graph, and a home page for a site with no front guide. */
export function renderExtraPages(site: Site, tools: Tools): ExtraPage[] {
  const { options } = tools;
  const taken = new Set(site.pages.map(fileOf).map(foldCase));
  const claim = (wanted: string, title: string): string => {
    let file = wanted;
    while (taken.has(foldCase(file))) file = `tsqdoc-${file}`;
    if (file !== wanted)
      tools.warn(`Another page is called ${wanted}, letter case aside, so "${title}" is written to ${file}.`);
    taken.add(foldCase(file));
    return file;
  };
  const extras: ExtraPage[] = [];
  const add = (kind: ExtraPage['kind'], file: string, title: string, html: string, label?: string) => {
    extras.push({ kind, file, title, contentHtml: renderTitle(title) + html, label });
  };

  const chapters = site.pages.map((page) => chapterOf(page, tools));
  if (options.toc !== false)
    add('contents', claim('toc.html', 'Contents'), 'Contents', renderContents(chapters, options.tocDepth), 'Contents');

  const indexName = options.indexName ?? defaultIndexName;
  const index = options.index === false ? [] : renderIndex(site.pages, indexName, options.multiIndex ?? false, claim);
  index.forEach(({ file, title, html }, number) => add('index', file, title, html, number === 0 ? title : undefined));

  const graph = usesThemeFrame(options) && renderGraphs(site.pages);
  if (graph) add('graph', claim(graphFile, 'Dependency graph'), 'Dependency graph', graph, 'Graph');

  // coqdoc's index.html is its index, so this one has the index too.
  if (index[0] && options.indexName === undefined && !taken.has(homeFile)) {
    const files = site.pages.map((page, number) => ({
      ...chapters[number]!,
      subtitle: page.subtitle ?? titleHeadingOf(page, tools.surveyOf(page))?.text,
    }));
    const overview = `<div class="overview">${renderContents(files, 0)}</div>\n`;
    add('home', homeFile, options.title ?? site.title, `${overview}<h2>Index</h2>\n${index[0].html}`);
  }
  return extras;
}
