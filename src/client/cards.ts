import type { Card, CardsData, PageSettings } from './data.js';
import { all, around, button, element, idOf, onKey, type Child } from './dom.js';
import { loadSiteData } from './load.js';

/** Links in code and in the index are tsqdoc's own, so the pages that they lead to have cards. */
const nameSelector =
  'main :is(code a[href*="#"], .names a[href*="#"], dfn[id], [data-card]), .goals code :is(a, [data-card])';
const delayMilliseconds = 250;
const usersShownAtOnce = 8;

type Link = [name: string, href: string];

export function setUpCards({ href: ownHref, hasOutsideCards }: PageSettings): void {
  const box = element('aside', { class: 'card', 'aria-label': 'Definition', hidden: '' });
  document.body.append(box);
  for (const definition of all('main dfn[id]')) definition.tabIndex = 0;
  let wanted: HTMLElement | null = null;
  let timer: number | undefined;

  async function show(name: HTMLElement | null): Promise<void> {
    const href = name?.getAttribute('href');
    // Another project's page has the name of its cards here.
    const address = name?.dataset.card ?? (hasOutsideCards ? href?.replace(/^[^#]*\//, '') : href) ?? `#${name?.id}`;
    const hash = address.indexOf('#');
    const file = address.slice(0, hash) || ownHref;
    const id = idOf(address.slice(hash));
    const data = name && !/[/:]/.test(file) && (await loadSiteData<CardsData>(`cards/${file.replace(/html$/, 'js')}`));
    if (name !== wanted) return;
    const card = data && data.cards.find(([cardId]) => cardId === id);
    box.hidden = !card;
    if (!card) return;
    box.replaceChildren(...renderCard(card, data, data.isOutside ? href : `${file}#${id}`));
    place(box, name);
  }

  function want(name: HTMLElement | null, delay: number): void {
    wanted = name;
    clearTimeout(timer);
    timer = window.setTimeout(() => void show(name), delay);
  }

  document.addEventListener('pointerover', (event) => {
    if (event.pointerType === 'touch') return;
    if (around(event, '.card')) clearTimeout(timer);
    else if (around(event, nameSelector) !== wanted || !wanted) want(around(event, nameSelector), delayMilliseconds);
  });
  // Not `focusin`, which also fires on arriving at a definition, whose card would then cover it.
  document.addEventListener('keyup', (event) => {
    if (event.key === 'Tab' && !around(event, '.card')) want(around(event, nameSelector), delayMilliseconds);
  });
  document.addEventListener('click', (event) => {
    if (around(event, 'a') || !around(event, '.card')) want(around(event, 'main dfn[id], span[data-card]'), 0);
  });
  onKey(({ key }) => {
    if (key === 'Escape') want(null, 0);
    // The card is at the end of the page, out of the tab key's reach.
    if (key === 'Enter' && !box.hidden && document.activeElement?.matches('dfn')) box.querySelector('a')!.focus();
  });
}

function renderCard(
  [id, name, kind, line, statement, summaryHtml, type]: Card,
  data: CardsData,
  link: string | null | undefined,
) {
  const users = data.users.flatMap(([href, ...all]) =>
    all.filter((user) => user.includes(id, 2)).map(([own, label]): Link => [label || own, `${href}#${own}`]),
  );
  const source = data.source?.replaceAll('{line}', String(line));
  const head = element('p', { class: 'card-head' }, [
    element('span', { class: 'kind' }, [kind.replace('-', ' ')]),
    link
      ? element('a', { href: link, class: 'card-name', title: 'Permanent link' }, [name])
      : element('span', { class: 'card-name' }, [name]),
    element('span', { class: 'remark' }, [data.library]),
    source ? element('a', { href: source }, ['Source']) : '',
  ]);
  // tsqdoc wrote this markup, with the user's text escaped in it.
  const markup = (tag: 'pre' | 'p', html: string) => Object.assign(element(tag), { innerHTML: html });
  return [
    head,
    ...(data.statementsHtml[statement] ? [markup('pre', data.statementsHtml[statement])] : []),
    ...(type ? [element('pre', { class: 'card-type' }, [element('span', { class: 'remark' }, ['Type ']), type])] : []),
    ...(summaryHtml ? [markup('p', summaryHtml)] : []),
    ...(users.length > 0 ? [renderUsers(users)] : []),
  ];
}

function renderUsers(users: Link[]): HTMLElement {
  const links = (some: Link[]): Child[] =>
    some.flatMap(([name, href]) => [
      ' ',
      element('a', { href, title: decodeURIComponent(href.split('.html')[0]!) }, [name]),
    ]);
  const line = element('p', { class: 'card-users' }, [
    element('span', { class: 'remark' }, ['Used by']),
    ...links(users.slice(0, usersShownAtOnce)),
  ]);
  const rest = users.slice(usersShownAtOnce);
  if (rest.length > 0) {
    const showRest = () => {
      more.hidden = true;
      line.append(element('span', {}, links(rest)));
    };
    const more = button({}, showRest, `and ${rest.length} more`);
    line.append(' ', more);
  }
  return line;
}

/** Under the name if there is room, and else above it. */
function place(box: HTMLElement, name: HTMLElement): void {
  box.style.left = '0';
  const { left, top, bottom } = name.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = box;
  const fitsBelow = bottom + height + 12 < innerHeight || top - height < 60;
  box.style.left = `${scrollX + Math.max(8, Math.min(left - 12, document.documentElement.clientWidth - width - 8))}px`;
  box.style.top = `${scrollY + (fitsBelow ? bottom + 4 : top - height - 4)}px`;
}
