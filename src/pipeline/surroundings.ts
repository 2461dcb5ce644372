import type { Assembly, Secrets } from '../document/input.js';
import { fileStem } from '../document/page-names.js';
import type { Heading } from '../document/survey.js';
import type { ExampleScope, Found, Target } from '../links/types.js';
import { hrefOf } from '../render/html/addresses.js';
import type { Link } from '../render/html/template-data.js';
import { addressFinder, type Address } from '../render/prose-links.js';
import { createRouter, type Router } from '../render/router.js';
import type { Oracle } from '../store/trace.js';
import type { Layout, ViewLayout } from './layout.js';
import type { NameQuestions } from './linked.js';
import type { ViewedPage } from './site-plan.js';
import type { UrlLocator } from './urls.js';

/** What other pages need to know of a page, and only making it can tell. It is plain JSON. */
export interface PageFacts {
  title: string;
  /** The names whose bodies the interface view has cut. */
  bodiless: string[];
  languages: string[];
  /** How its anchors differ from those expected. Only LaTeX needs its headings. */
  views: { lacks: string[]; adds: string[]; headings: Pick<Heading, 'anchor' | 'label'>[] }[];
}

/** By the pages' stems. A page that has none is as expected, or is taken to be until it is made. */
export type Facts = ReadonlyMap<string, PageFacts>;

/** All that a page may ask about the rest of its site. A view goes by its number. */
export type PageQuestions = NameQuestions &
  Omit<Secrets, 'secrecyOf'> &
  Pick<Assembly, 'originOf' | 'relatedTo'> & {
    /** A digest of what a file takes over from those before it. */
    carried(path: string): string;
    findAnywhere(name: string, example?: ExampleScope): Found | undefined;
    findGlobal(global: Found, path?: string): Found | undefined;
    locateUrl: UrlLocator;
    neighbours(view: number, stem: string): { previous?: Link; next?: Link };
    /** The site's languages, which has these among them. */
    languagesWith(own: string[]): string[];
    /** The libraries whose names start with this one's. */
    librariesUnder(library: string): string[];
    findAddress(view: number, url: string, from: string): (Address & { isLibraryToo: boolean }) | undefined;
  };

export interface Surroundings extends Oracle<PageQuestions> {
  /** These two are asked only about targets, for which the oracle vouches. */
  routers: Router[];
  secrecyOf: Secrets['secrecyOf'];
}

export function surroundingsOf(layout: Layout, facts: Facts): Surroundings {
  const { plan, linked, libraries } = layout;
  const { index } = linked;
  const known = [...facts.values()];
  const cutNames = new Set(known.flatMap(({ bodiless }) => bodiless));
  const languages = known.flatMap((each) => each.languages);
  const views = layout.views.map((view, number) => withAnchors(view, (stem) => facts.get(stem)?.views[number]));
  const routers = layout.views.map(({ view, redirects }, number) =>
    createRouter(
      { title: plan.title, view, pages: views[number]!, libraries, redirects },
      plan.format.options.externals ?? [],
    ),
  );
  const finders = views.map((pages) => addressFinder(pages, (page) => page.spots()));
  const hidesAny = plan.views.includes('interface');
  const secrecyOf = (target: Target) => (hidesAny ? index.secrets.secrecyOf(target) : undefined);
  /** LaTeX gives another label to a module that is named as a library is. */
  const isLibraryToo = (library: string, name = ''): boolean =>
    plan.format.kind === 'latex' && libraries.has(`${library}.${name}`);

  const { questions, describe } = linked.oracle((target) => {
    // It is empty for the usual target, which is where its name says.
    let state = libraries.has(target.library) ? (secrecyOf(target) ?? '') : 'outside';
    for (let view = 0; view < routers.length; view++) {
      const to = routers[view]!.resolve(target);
      if (to?.kind !== 'page') state += ` ${view} ${to?.kind}`;
      else if (to.name !== target.name || fileStem(to.page) !== target.library || isLibraryToo(to.page.name, to.name))
        state += ` ${view} ${fileStem(to.page)} ${to.name} ${isLibraryToo(to.page.name, to.name)}`;
    }
    return state;
  });
  const linkTo = (page: ViewedPage | undefined): Link | undefined =>
    page && { title: facts.get(page.stem)?.title ?? page.name, href: hrefOf(page) };

  return {
    routers,
    secrecyOf,
    describe,
    questions: {
      ...questions,
      hasTargets: () => index.secrets.hasTargets(),
      hasSpellings: () => index.secrets.hasSpellings(),
      isSpelling: (name) => index.secrets.isSpelling(name),
      unseenSyntax: () => index.secrets.unseenSyntax(),
      isBodiless: (name) => index.secrets.isBodiless(name) || cutNames.has(name),
      carried(path) {
        const { printingDigest, headingsBefore, summary } = index.files.get(path)!;
        return `${printingDigest} ${summary.headings > 0 && headingsBefore}`;
      },
      findAnywhere: index.linked.findAnywhere,
      findGlobal: index.linked.findGlobal,
      originOf: (target) => index.originOf(target),
      relatedTo: (library) => index.relations.related.get(library) ?? [],
      locateUrl: layout.locateUrl,
      neighbours(view, stem) {
        const { pages, places } = layout.views[view]!;
        const at = places.get(stem)!;
        return { previous: linkTo(pages[at - 1]), next: linkTo(pages[at + 1]) };
      },
      languagesWith: (own) => [...new Set([...own, ...languages])].sort(),
      librariesUnder: (library) => [...libraries].filter((name) => name.startsWith(`${library}.`)),
      findAddress(view, url, from) {
        const address = finders[view]!(url, from);
        return address && { ...address, isLibraryToo: isLibraryToo(address.page.name, address.spot?.name) };
      },
    },
  };
}

/** A view's pages, each with the anchors that it is known to have. */
function withAnchors(view: ViewLayout, factsOf: (stem: string) => PageFacts['views'][number] | undefined) {
  return view.pages.map((page) => {
    const { lacks = [], adds = [], headings = [] } = factsOf(page.stem) ?? {};
    let known: ReadonlySet<string> | undefined;
    const anchors = (): ReadonlySet<string> => {
      if (lacks.length + adds.length === 0) return view.anchorsOf(page);
      const corrected = new Set([...view.anchorsOf(page), ...adds]);
      for (const name of lacks) corrected.delete(name);
      return corrected;
    };
    return {
      ...page,
      anchors: { has: (name: string) => (known ??= anchors()).has(name) },
      spots: () => ({ anchors: anchors(), headings }),
    };
  });
}
