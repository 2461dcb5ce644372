import { createHash } from 'node:crypto';
import type { CardsData, PageSettings, SearchPage } from '../../client/data.js';
import type { Page } from '../../document/tree.js';
import type { Target } from '../../links/types.js';
import { anchorId, isBinder, pageFile, type Router } from '../router.js';
import type { OutputFile } from '../types.js';
import { fileOf, hrefOf, sourceHref, statesFile } from './addresses.js';
import { cardsOf } from './cards.js';
import { cacheLinks } from './context.js';
import { dataScript, framePage, isScripted, type FrameData } from './frame.js';
import { fileIn, headOf, rootOf, sharedData, type Navigation } from './navigation.js';
import { outlineOf, renderContent, statusOf, titleOf } from './page.js';
import { searchPageOf } from './search.js';
import { createStateTable } from './states.js';
import type { Link } from './template-data.js';
import type { Tools } from './tools.js';

/** All that the page of a library or a guide needs to know of the rest of its site. */
export interface PagePlace {
  own: Navigation;
  /** It has `own` too. */
  views: readonly Navigation[];
  router: Router;
  /** Those of the site. */
  libraries?: ReadonlySet<string>;
  previous?: Link;
  next?: Link;
  /** The same page in the other view. */
  counterpart?: Page;
}

export interface RenderedPage {
  files: OutputFile[];
  /** The names of other projects that are to have cards: each is a library, a space and an anchor name. */
  outside: string[];
  /** What the site's script knows of it, if the site has one. */
  data?: { cards: Omit<CardsData, 'users'>; search: SearchPage };
}

export function renderPage(page: Page, place: PagePlace, tools: Tools): RenderedPage {
  const { own, views, router, libraries, previous, next, counterpart } = place;
  const { options } = tools;
  const scripted = isScripted(options);
  const survey = tools.surveyOf(page);
  const outside = new Set<string>();
  /** Undefined where the script can tell the card from the link. */
  const cardAddress = (target: Target): string | undefined => {
    const { library, name } = target;
    if (!name || libraries?.has(library) !== false) return undefined;
    outside.add(`${library} ${name}`);
    const address = `${encodeURIComponent(pageFile(library))}#${anchorId(name)}`;
    return router.href(target, page)?.endsWith(`/${address}`) ? undefined : address;
  };
  const hasOutsideCards = scripted && options.hasOutsideCards;
  const href = cacheLinks((target) => router.href(target, page));
  const stateLink = (target: Target): string | undefined => {
    const card = hasOutsideCards && cardAddress(target);
    return router.href(target, page) ?? (card ? `card:${card}` : undefined);
  };
  const states = scripted ? createStateTable(stateLink) : undefined;
  const cardOf = hasOutsideCards ? cacheLinks(cardAddress) : undefined;
  const context = tools.contextFor(page, { href, cardOf, idPrefix: '', root: rootOf(own), states });
  const contentHtml = renderContent(page, survey, context, options);
  const file = fileOf(page);
  const settings: PageSettings = { href: hrefOf(page), ...(outside.size > 0 && { hasOutsideCards: true }) };
  const files: OutputFile[] = [];

  if (states && states.data.states.length > 0) {
    const path = statesFile(page);
    const script = dataScript(JSON.stringify(states.data));
    files.push(fileIn(own, path, script));
    // The digest keeps a browser from pairing this page with the states of an earlier build.
    settings.states = `${encodeURIComponent(path)}?${createHash('md5').update(script).digest('hex').slice(0, 8)}`;
  }
  if (counterpart) settings.notInOtherView = idsLackedBy(counterpart, page, tools);

  const frame: FrameData = {
    ...sharedData(file, own, views, options),
    kind: page.kind,
    title: titleOf(page, options),
    contentHtml,
    headHtml: headOf(own, settings, survey.hasMath, options),
    outline: outlineOf(page, survey),
    previous,
    next,
    status: statusOf(page),
    source: {
      path: page.sourcePath,
      href: page.isDependency ? undefined : options.sourceUrl && sourceHref(options.sourceUrl, page.sourcePath),
    },
  };
  files.push(fileIn(own, file, framePage(frame, options)));
  return {
    files,
    outside: [...outside],
    data: scripted ? { cards: cardsOf(page, options), search: searchPageOf(page, context.passages) } : undefined,
  };
}

function idsLackedBy(counterpart: Page, page: Page, { surveyOf }: Tools): string[] {
  const headings = new Set(surveyOf(counterpart).headings.map(({ anchor }) => anchor));
  return [
    ...surveyOf(page).headings.flatMap(({ anchor }) => (headings.has(anchor) ? [] : anchor)),
    ...[...page.anchors].filter((name) => !counterpart.anchors.has(name) && !isBinder(name)).map(anchorId),
  ];
}
