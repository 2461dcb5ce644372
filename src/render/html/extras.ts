import type { Target } from '../../links/types.js';
import type { PageSummary } from '../../summary/page-summary.js';
import type { HierarchyNode } from '../../summary/relations.js';
import { anchorId, externalAddresses } from '../router.js';
import type { OutputFile } from '../types.js';
import { assetFile, defaultIndexName, dependenciesIndexName, fileOf, homeFile, hrefOf } from './addresses.js';
import { renderAssumptions } from './assumptions.js';
import { chapterOf, moduleTree, renderContents, type Chapter } from './contents.js';
import { dataScript, framePage, usesThemeFrame } from './frame.js';
import { renderGraphs, renderHierarchy } from './graph.js';
import { renderIndex, type IndexPage } from './names.js';
import { createClaims, fileIn, headOf, ownPagesOf, sharedData, type Navigation } from './navigation.js';
import type { HtmlOptions } from './options.js';
import { renderTitle, titleHeadingOf } from './page.js';
import type { TemplateData } from './template-data.js';

/** One view, as far as the pages that no source stands behind may know it. */
export interface SummarisedView {
  navigation: Navigation;
  pages: readonly PageSummary[];
  hierarchy: readonly HierarchyNode[];
}

/** A file of a site. Given the same options and navigation, it changes only if its `inputs` do. */
export interface SiteFile {
  path: string;
  inputs: string;
  render(): OutputFile;
}

interface ExtraPage {
  kind: TemplateData['kind'];
  file: string;
  title: string;
  html: string;
}

/** For each view: the contents, the index, the graphs, the assumptions, the sidebar's tree, and a home page if it has no front guide. */
export function extraFiles(
  views: readonly SummarisedView[],
  options: HtmlOptions,
  warn: (message: string) => void,
): SiteFile[] {
  const navigations = views.map(({ navigation }) => navigation);
  const frame = (own: Navigation, { kind, file, title, html }: ExtraPage, has: (view: Navigation) => boolean) => {
    const headHtml = headOf(own, { href: encodeURIComponent(file) }, false, options);
    const shared = sharedData(file, own, navigations, options, has);
    const contentHtml = renderTitle(title) + html;
    return fileIn(own, file, framePage({ ...shared, kind, title, contentHtml, headHtml, outline: [] }, options));
  };
  const ownFiles = (own: Navigation) => [...Object.values(ownPagesOf(own)), own.home];
  const framed = (own: Navigation, page: ExtraPage) => frame(own, page, (view) => ownFiles(view).includes(page.file));

  const eachView = views.flatMap(({ navigation: own, pages: all, hierarchy: classes }): SiteFile[] => {
    const [pages, dependencies] = [
      all.filter(({ isDependency }) => !isDependency),
      all.filter(({ isDependency }) => isDependency),
    ];
    const [chapters, further] = [pages, dependencies].map((some) => some.map((page) => chapterOf(page, options))) as [
      Chapter[],
      Chapter[],
    ];
    const tree = JSON.stringify([
      ...moduleTree(pages),
      ...(further.length > 0 ? [['Dependencies', '', moduleTree(dependencies)]] : []),
    ]);
    const addressOf = ({ library, name }: Target): string | undefined => {
      const page = dependencies.find((each) => each.name === library);
      return page ? `${hrefOf(page)}#${anchorId(name)}` : externalAddresses(library, options.externals ?? [])(name);
    };
    const { contents, graph, hierarchy, assumptions, folder } = own;
    const groups: (SiteFile | undefined | false)[] = [
      contents !== undefined && {
        path: folder + contents,
        inputs: JSON.stringify([chapters, further]),
        render: () =>
          framed(own, {
            kind: 'contents',
            file: contents,
            title: 'Contents',
            html:
              renderContents(chapters, options.tocDepth) +
              (further.length > 0 ? `<h2>Dependencies</h2>\n${renderContents(further, 0)}` : ''),
          }),
      },
      graph !== undefined && {
        path: folder + graph,
        inputs: JSON.stringify(pages.map((page) => [fileOf(page), page.name, page.requires])),
        render: () => framed(own, { kind: 'graph', file: graph, title: 'Dependency graph', html: renderGraphs(pages) }),
      },
      hierarchy !== undefined && {
        path: folder + hierarchy,
        inputs: JSON.stringify([classes, all.map(fileOf)]),
        render: () =>
          framed(own, { kind: 'graph', file: hierarchy, title: 'Hierarchy', html: renderHierarchy(classes, all) }),
      },
      assumptions !== undefined && {
        path: folder + assumptions,
        inputs: JSON.stringify(all.map((page) => [fileOf(page), page.name, page.status, page.trust])),
        render: () =>
          framed(own, {
            kind: 'assumptions',
            file: assumptions,
            title: 'Assumptions',
            html: renderAssumptions(pages, addressOf),
          }),
      },
      // The tree is one file for all pages: a copy in each would make the site quadratic in their number.
      usesThemeFrame(options) && {
        path: folder + assetFile('tree.js', options),
        inputs: tree,
        render: () => fileIn(own, assetFile('tree.js', options), dataScript(tree)),
      },
    ];
    return groups.filter((group) => !!group);
  });

  // A page of a split index links to the same page in the other view, if that has one.
  const indexes = new Map(views.map((view) => [view.navigation, indexPages(view, options, warn)]));
  const index = [...indexes].flatMap(([own, pages]) =>
    pages.map((page): SiteFile => {
      const has = (view: Navigation): boolean => indexes.get(view)!.some(({ file }) => file === page.file);
      return {
        path: own.folder + page.file,
        inputs: `${navigations.map(has).join()} ${page.inputs()}`,
        render: () => frame(own, { ...page, html: page.html() }, has),
      };
    }),
  );
  return [...eachView, ...index];
}

/** The list of files on a home page that tsqdoc makes up. */
function overviewOf({ navigation, pages }: SummarisedView, options: HtmlOptions): string | undefined {
  if (!navigation.hasOwnHome) return undefined;
  const files = pages
    .filter(({ isDependency }) => !isDependency)
    .map((page) => ({
      ...chapterOf(page, options),
      subtitle: page.subtitle ?? titleHeadingOf(page, page)?.text,
    }));
  return `<div class="overview">${renderContents(files, 0)}</div>\n`;
}

function indexPages(
  view: SummarisedView,
  options: HtmlOptions,
  warn: (message: string) => void,
): (IndexPage & Pick<ExtraPage, 'kind'>)[] {
  const { navigation, pages } = view;
  const { index: file, contents = '', graph = '', siteTitle } = navigation;
  if (file === undefined) return [];
  const claim = createClaims([...pages.map(fileOf), file, contents, graph], warn);
  const name = options.indexName ?? defaultIndexName;
  const split = options.multiIndex ?? false;
  const index = renderIndex(
    pages.filter(({ isDependency }) => !isDependency),
    { file, name, split },
    claim,
  );
  const dependencies = pages.filter(({ isDependency }) => isDependency);
  if (dependencies.length > 0) {
    const apart = { file: `${dependenciesIndexName}.html`, name: dependenciesIndexName, split };
    const link = `<p>The libraries that this project needs have <a href="${apart.file}">an index of their own</a>.</p>\n`;
    const { inputs, html } = index[0]!;
    index[0] = { ...index[0]!, inputs: () => link + inputs(), html: () => link + html() };
    index.push(
      ...renderIndex(dependencies, apart, claim).map((page) => ({ ...page, title: `${page.title} (dependencies)` })),
    );
  }
  const own = index.map((page) => ({ ...page, kind: 'index' as const }));
  const overview = overviewOf(view, options);
  if (overview === undefined) return own;
  // coqdoc's index.html is its index, so this one has the index too.
  const { inputs, html } = index[0]!;
  const home = { inputs: () => overview + inputs(), html: () => `${overview}<h2>Index</h2>\n${html()}` };
  return [...own, { kind: 'home', file: homeFile, title: siteTitle, ...home }];
}
