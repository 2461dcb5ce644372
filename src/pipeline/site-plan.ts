import type { AnalysedFile } from '../checking/analysis.js';
import type { GuideInput } from '../document/input.js';
import { fileStem, movedLibraries, type Home } from '../document/page-names.js';
import { shownIn } from '../document/pages.js';
import type { Page, View } from '../document/tree.js';
import type { External } from '../project/types.js';
import type { HtmlOptions } from '../render/html/options.js';
import { groupBy } from '../source/group.js';
import type { Standing } from './linked.js';

/** All that is settled about a site before any page is made. It is plain data, which another thread can be given. */
export interface SitePlan {
  title: string;
  views: View[];
  home: Home;
  /** In reading order. */
  sources: PlannedSource[];
  /** The paths of the libraries as their headings are numbered, if that is not in reading order. */
  countingOrder?: string[] | undefined;
  /** With it, relative URLs in prose name files of the project. `root` is a real path. */
  project?: { root: string; sourceUrl?: string };
  format: HtmlFormat | LatexFormat;
}

export type PlannedSource = (Standing & { kind: 'library'; name: string }) | Pick<GuideInput, 'kind' | 'name' | 'path'>;

export interface HtmlFormat {
  kind: 'html';
  /** As `loadTheme` takes it. */
  theme: string | undefined;
  options: Omit<HtmlOptions, 'theme'>;
}

export interface LatexFormat {
  kind: 'latex';
  options: { externals: readonly External[]; safe?: boolean };
}

/** A guide or a library, which has a page in each view. */
export interface PlannedPage extends Pick<Page, 'kind' | 'name' | 'movedTo'> {
  /** The name of its files, which no other page has. */
  stem: string;
  /** A library may have two. */
  sources: PlannedSource[];
}

export const plannedLibrary = ({
  library,
  path,
  status,
  requires,
  unsafeFlags,
  isDependency,
}: AnalysedFile): PlannedSource => ({
  kind: 'library',
  name: library,
  path,
  status,
  requires,
  unsafeFlags,
  isDependency,
});

export const isOfDependency = ({ sources: [source] }: Pick<PlannedPage, 'sources'>): boolean =>
  source?.kind === 'library' && source.isDependency === true;

export const homeOf = (guides: readonly Pick<GuideInput, 'kind'>[]): Home =>
  guides.some(({ kind }) => kind === 'front') ? 'guide' : 'list';

export function planPages({ sources, home }: Pick<SitePlan, 'sources' | 'home'>): PlannedPage[] {
  const moved = movedLibraries(
    sources.flatMap(({ kind, name }) => (kind === 'library' ? name : [])),
    home,
  );
  return [...groupBy(sources, ({ kind, name }) => `${kind} ${name}`).values()].map((own) => {
    const { kind, name } = own[0]!;
    const movedTo = kind === 'library' ? moved.get(name) : undefined;
    return { kind, name, movedTo, stem: fileStem({ name, movedTo }), sources: own };
  });
}

/** A page as one view has it. */
export interface ViewedPage extends PlannedPage {
  path: string;
  requires: string[];
}

/** In reading order, where a library stands at the place of the file that the view shows. */
export function pagesIn(
  view: View,
  pages: readonly PlannedPage[],
  { sources }: Pick<SitePlan, 'sources'>,
): ViewedPage[] {
  const shown = new Map(pages.map((page) => [shownIn(view, page.sources), page]));
  return sources.flatMap((source) => {
    const page = shown.get(source);
    return page ? { ...page, path: source.path, requires: source.kind === 'library' ? source.requires : [] } : [];
  });
}
