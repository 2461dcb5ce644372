// A site loads nothing from the network, whatever the author's own HTML says of pictures.
import { safeUrl } from '../router.js';
import { escapeHtml } from './escape.js';

const tag = /<(\/?)([a-z][a-z\d-]*)((?:"[^"]{0,4000}"|'[^']{0,4000}'|[^<>"']){0,4000})>/gi;
const attribute = /([^\s"'=/]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))/g;
const styleAddress = /url\(\s*(?:&quot;|["'])?\s*(?:https?:)?\/\/[^()]*\)/gi;

/** One with an entity before its query may spell anything. */
const isRemote = (url: string): boolean =>
  !/^\s*data:/i.test(url) && /^\s*(?:[a-z][a-z\d+.-]*:|[/\\]{2}|[^?/]*&)/i.test(url.replace(/[\t\n]/g, ''));

function loadsPicture(element: string, name: string, value: string): boolean {
  if (name === 'srcset') return value.split(/,\s*/).some(isRemote);
  if (/^(?:object data|embed src)$/.test(`${element} ${name}`))
    return /\.(?:svg|png|jpe?g|gif)\b/i.test(value) && isRemote(value);
  const isAddress =
    name === 'poster' ||
    name === 'background' ||
    (/^(?:img|image|input|source)$/.test(element) && /^(?:src|(?:xlink:)?href)$/.test(name));
  return isAddress && isRemote(value);
}

/** A picture that lies elsewhere becomes a link to it, or in a link its description. `links` counts the open ones from call to call. */
export function withoutRemotePictures(html: string, links: { open: number }): string {
  return html.replace(styleAddress, 'none').replace(tag, (whole, slash: string, written: string, rest: string) => {
    const element = written.toLowerCase();
    if (element === 'a') links.open = Math.max(links.open + (slash ? -1 : 1), 0);
    const values = new Map<string, string>();
    const kept = rest.replace(attribute, (pair, name: string, double?: string, single?: string, bare?: string) => {
      const value = double ?? single ?? bare!;
      if (!values.has(name.toLowerCase())) values.set(name.toLowerCase(), value);
      return loadsPicture(element, name.toLowerCase(), value) ? '' : pair;
    });
    const source = values.get('src');
    if (element !== 'img' || source === undefined || !isRemote(source))
      return kept === rest ? whole : `<${written}${kept}>`;
    // The values are HTML already, so their entities stay.
    const quoted = (value: string): string => escapeHtml(value).replaceAll('&amp;', '&');
    const label = `<span class="picture">${quoted(values.get('alt') || source)}</span>`;
    const isLinked = links.open === 0 && /^\s*(?:https?:)?\/\//i.test(source) && safeUrl(source) !== undefined;
    return isLinked ? `<a href="${quoted(source)}">${label}</a>` : label;
  });
}
