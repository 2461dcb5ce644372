import { createHash } from 'node:crypto';
import { fileStem } from '../document/page-names.js';
import { targetKey, type PageAddress, type SiteMap } from '../document/tree.js';
import type { Target } from '../links/types.js';
import type { External } from '../project/types.js';
import { memoise } from '../source/memoise.js';

/** Where a link leads: to a page of the site, or out of it. `name` is empty for the top of the page. */
export type Destination = { kind: 'page'; page: PageAddress; name: string } | { kind: 'external'; url: string };

/** `pages` are what its inventory has, by library: the page's file, and its ids, each with a space on either side. */
export interface KnownExternal extends External {
  pages?: Record<string, { page: string; anchors: string }> | undefined;
}

/** Says where each target is. All pages of one view lie in one folder. `from` is the page that is being written. */
export interface Router {
  /** Undefined if the target is neither in this site nor in a known external library. */
  resolve(target: Target, from?: PageAddress): Destination | undefined;
  /** An `href`, ready but for HTML escaping. Inside the page `from` it is a bare fragment. */
  href(target: Target, from?: PageAddress): string | undefined;
}

export function createRouter(site: SiteMap, externals: readonly KnownExternal[]): Router {
  const pages = new Map(site.pages.filter(({ kind }) => kind === 'library').map((page) => [page.name, page]));
  const outside = memoise((library: string) => externalAddresses(library, externals));

  const direct = ({ library, name }: Target, from: PageAddress | undefined): Destination | undefined => {
    const page = from?.kind === 'library' && from.name === library ? from : pages.get(library);
    if (page) return name === '' || page.anchors.has(name) ? { kind: 'page', page, name } : undefined;
    if (site.libraries.has(library)) return undefined;
    const url = outside(library)(name);
    return url === undefined ? undefined : { kind: 'external', url };
  };
  const resolve: Router['resolve'] = (target, from) => {
    const other = site.redirects.size === 0 ? undefined : site.redirects.get(targetKey(target));
    // The interface view lists a sealed module's members, but it is the signature that says what they are.
    if (other && site.view === 'interface') return direct(other, from) ?? direct(target, from);
    return direct(target, from) ?? (other && direct(other, from));
  };

  return {
    resolve,
    href(target, from) {
      const to = resolve(target, from);
      if (to?.kind !== 'page') return to?.url;
      return (to.page === from && to.name ? '' : encodeURIComponent(pageFile(fileStem(to.page)))) + fragment(to.name);
    },
  };
}

export const coversLibrary = (prefix: string, library: string): boolean =>
  prefix === '' || `${library}.`.startsWith(`${prefix}.`);

/** Makes a function that gives the addresses of another project's library. The longest prefix wins; among equals, the first. */
export function externalAddresses(
  library: string,
  externals: readonly KnownExternal[],
): (name: string) => string | undefined {
  const [external] = externals
    .filter(({ url, prefix }) => safeUrl(url) !== undefined && coversLibrary(prefix, library))
    .sort((a, b) => b.prefix.length - a.prefix.length);
  const listed = external?.pages && Object.hasOwn(external.pages, library) ? external.pages[library] : undefined;
  if (!external || (external.pages && !listed)) return () => undefined;
  const page = `${external.url.replace(/\/$/, '')}/${encodeURIComponent(listed?.page ?? pageFile(library))}`;
  return (name) =>
    !listed || !name || listed.anchors.includes(` ${anchorId(name)} `) ? page + fragment(name) : undefined;
}

export function pageFile(pageName: string): string {
  return `${pageName}.html`;
}

const digests = new Map<string, string>();

/** coqdoc's id for an anchor name: the name itself, or its MD5 if it has an unusual character. */
export function anchorId(name: string): string {
  if (/^[\w.:<>&'"-]*$/.test(name)) return name;
  let digest = digests.get(name);
  if (!digest) digests.set(name, (digest = createHash('md5').update(name).digest('hex')));
  return digest;
}

/** Whether an anchor name is that of a bound variable, such as `x:3`. */
export const isBinder = (name: string): boolean => /:\d+$/.test(name);

function fragment(name: string): string {
  return name && `#${anchorId(name)}`;
}

/** The official pages of the standard library. With no version, those of the last Coq and the first Rocq. */
export function standardLibraries(version?: string): External[] {
  const [, major, minor, patch = '0'] = /^(\d+)\.(\d+)(?:\.(\d+))?/.exec(version ?? '') ?? [];
  const release = `V${major}.${minor}.${patch}`;
  const coq = `https://coq.inria.fr/doc/${major === '8' ? release : 'V8.20.0'}/stdlib`;
  const rocq = `https://rocq-prover.org/doc/${Number(major) >= 9 ? release : 'V9.0.0'}`;
  return [
    { prefix: 'Coq', url: coq },
    { prefix: 'Ltac2', url: Number(major) >= 9 ? `${rocq}/corelib` : coq },
    { prefix: 'Corelib', url: `${rocq}/corelib` },
    { prefix: 'Stdlib', url: `${rocq}/stdlib` },
  ];
}

/** An author's URL if it is safe to link to: a relative one, or one with a scheme that runs no script. */
export function safeUrl(url: string): string | undefined {
  // Browsers skip control characters and spaces when they read the scheme.
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(url.replace(/[\p{Cc} ]/gu, ''))?.[1];
  return !scheme || /^(?:https?|ftp|mailto|doi)$/i.test(scheme) ? url : undefined;
}
