import type { TreeNode } from './data.js';
import { all, around, countAbove, element, onAction, onKey, targetOf, type Child } from './dom.js';
import { loadSiteData } from './load.js';

/** A tree with no more entries than this starts with all its folders open. */
const smallTree = 30;

export function setUpSidebar(ownHref: string): void {
  setUpDrawer();
  followOutline();
  void showTree(ownHref);
}

/** On a narrow screen the sidebar is a drawer. */
function setUpDrawer(): void {
  const setOpen = (open: boolean) => {
    document.body.classList.toggle('menu-open', open);
    for (const control of all('[data-action="menu"]')) control.setAttribute('aria-expanded', String(open));
  };
  const isOpen = () => document.body.classList.contains('menu-open');
  onAction('menu', () => setOpen(!isOpen()));
  onKey(({ key }) => key === 'Escape' && isOpen() && setOpen(false));
  document.addEventListener('click', (event) => {
    if (isOpen() && (around(event, 'a') || !around(event, '.sidebar, [data-action="menu"]'))) setOpen(false);
  });
}

/** A long name is better broken after an underscore than anywhere. */
const breakable = (title: string): Child[] =>
  title.split(/(?<=_)/).flatMap((piece, at) => (at > 0 ? [element('wbr'), piece] : piece));

async function showTree(ownHref: string): Promise<void> {
  const holder = document.querySelector('[data-tree]');
  const tree = holder && (await loadSiteData<TreeNode[]>('tree.js'));
  if (!tree) return;
  const count = (nodes: TreeNode[]): number => nodes.reduce((sum, [, , children = []]) => sum + 1 + count(children), 0);
  const holdsOwn = ([, href, children]: TreeNode): boolean => href === ownHref || !!children?.some(holdsOwn);
  const isSmall = count(tree) <= smallTree;

  const list = (nodes: TreeNode[]): HTMLElement => {
    const folders = nodes.filter(([, , children]) => children);
    const items = nodes.flatMap((node) => {
      const [title, href, children] = node;
      const link = element('a', href === ownHref ? { href, 'aria-current': 'page' } : { href }, breakable(title));
      const isOnlyRoot = nodes === tree && folders.length === 1;
      return [
        ...(href ? [link] : []),
        ...(children ? [folder(title, children, isSmall || isOnlyRoot || children.some(holdsOwn))] : []),
      ];
    });
    return element(
      'ul',
      {},
      items.map((item) => element('li', {}, [item])),
    );
  };
  // A closed folder is filled when it is first opened.
  const folder = (title: string, children: TreeNode[], open: boolean): HTMLElement => {
    const details = element('details', open ? { open: '' } : {}, [element('summary', {}, breakable(title))]);
    if (open) details.append(list(children));
    else details.addEventListener('toggle', () => details.append(list(children)), { once: true });
    return details;
  };
  holder.append(list(tree));

  const current = holder.querySelector<HTMLElement>('[aria-current]');
  const outline = document.querySelector('[data-outline]');
  if (outline) current?.after(outline);
  if (current) bringIntoSidebar(current);
}

/** Marks the section that is being read. */
function followOutline(): void {
  const links = all('[data-outline] a').filter((link) => targetOf(link.getAttribute('href')!));
  const sections = links.map((link) => targetOf(link.getAttribute('href')!)!);
  let marked: HTMLElement | undefined;
  const update = () => {
    const link = links[countAbove(sections, innerHeight / 4) - 1];
    if (link === marked) return;
    marked?.removeAttribute('aria-current');
    marked = link;
    link?.setAttribute('aria-current', 'location');
    if (link) bringIntoSidebar(link);
  };
  addEventListener('scroll', update, { passive: true });
}

/** Unlike `scrollIntoView`, this never moves the page. */
function bringIntoSidebar(item: HTMLElement): void {
  const sidebar = item.closest('.sidebar');
  if (!sidebar) return;
  const top = item.getBoundingClientRect().top - sidebar.getBoundingClientRect().top;
  if (top < 0 || top > sidebar.clientHeight * 0.8) sidebar.scrollTop += top - sidebar.clientHeight / 4;
}
