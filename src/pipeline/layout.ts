import type { View } from '../document/tree.js';
import type { Target } from '../links/types.js';
import { planNavigation, type Navigation } from '../render/html/navigation.js';
import { expectedAnchors, type FileOrders } from '../summary/project.js';
import type { LinkedFiles } from './linked.js';
import { isOfDependency, pagesIn, planPages, type PlannedPage, type SitePlan, type ViewedPage } from './site-plan.js';
import { createUrlLocator, type UrlLocator } from './urls.js';

export interface ViewLayout {
  view: View;
  /** In reading order. */
  pages: ViewedPage[];
  /** The index in `pages` of each stem. */
  places: ReadonlyMap<string, number>;
  redirects: ReadonlyMap<string, Target>;
  /** Only HTML has it. */
  navigation?: Navigation;
  /** Those that the summaries let one expect of a page. */
  anchorsOf(page: ViewedPage): ReadonlySet<string>;
}

/** Where everything is in a site, as far as its plan and its summaries can tell. */
export interface Layout {
  plan: SitePlan;
  linked: LinkedFiles;
  /** By their stems. */
  pages: ReadonlyMap<string, PlannedPage>;
  libraries: ReadonlySet<string>;
  views: ViewLayout[];
  locateUrl: UrlLocator;
  warnings: string[];
}

export const ordersOf = ({ sources, countingOrder }: Pick<SitePlan, 'sources' | 'countingOrder'>): FileOrders => ({
  reading: sources.flatMap(({ kind, path }) => (kind === 'library' ? path : [])),
  counting: countingOrder,
});

export function layOut(plan: SitePlan, linked: LinkedFiles): Layout {
  const { index } = linked;
  const { title, format } = plan;
  const planned = planPages(plan);
  const warnings = new Set<string>();
  const views = plan.views.map((view, number): ViewLayout => {
    const pages = pagesIn(view, planned, plan);
    const anchors = new Map<string, ReadonlySet<string>>();
    return {
      view,
      pages,
      places: new Map(pages.map(({ stem }, at) => [stem, at])),
      redirects: index.signaturesIn(view),
      navigation:
        format.kind === 'html'
          ? planNavigation(
              { title, view, pages, hasHierarchy: index.relations.hierarchy.length > 0 },
              number,
              format.options,
              (message) => warnings.add(message),
            )
          : undefined,
      anchorsOf({ kind, path, sources }) {
        if (!anchors.has(path))
          anchors.set(
            path,
            kind === 'library'
              ? expectedAnchors(index.files.get(path)!, isOfDependency({ sources }) ? 'interface' : view)
              : new Set(),
          );
        return anchors.get(path)!;
      },
    };
  });
  return {
    plan,
    linked,
    pages: new Map(planned.map((page) => [page.stem, page])),
    libraries: new Set(index.libraries.keys()),
    views,
    locateUrl: createUrlLocator(planned, plan.project),
    warnings: [...warnings],
  };
}
