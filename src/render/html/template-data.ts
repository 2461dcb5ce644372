/**
 * What every template gets; docs/themes.md describes it to users, whose themes rely on it. Fields whose names end in
 * `Html` are markup, and the rest is plain text. Every `href` is relative to the page, or leads out of the site.
 */
export interface TemplateData {
  kind: 'library' | 'guide' | 'front' | 'home' | 'contents' | 'index' | 'graph' | 'assumptions';
  title: string;
  /** For the browser's tab: the page's title and the site's. */
  documentTitle: string;
  /** The page's own content, with its title. */
  contentHtml: string;
  /** The character set, style sheets and scripts. It belongs in `<head>`. */
  headHtml: string;
  /** From `--with-header` and `--with-footer`. */
  headerHtml?: string;
  footerHtml?: string;
  site: Link;
  /** What to write before the name of one of the theme's files. */
  assets: string;
  /** The contents, the index, the graphs and the assumptions, as far as the site has them. */
  links: (Link & { current: boolean })[];
  /** The page's headings, or its main definitions if it has none. `depth` starts at 1. */
  outline: (Link & { depth: number })[];
  previous?: Link;
  next?: Link;
  /** Only if the site has two views. The `href` of the other leads to the same page in it. */
  views?: (Link & { current: boolean })[];
  status?: { kind: 'checked' | 'assumed' | 'failed' | 'unchecked'; text: string };
  /** The source file, with an `href` if the project's forge is known. */
  source?: { path: string; href?: string };
}

export interface Link {
  title: string;
  href: string;
}
