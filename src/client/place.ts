import { all, countAbove, targetOf } from './dom.js';
import { recall, remember } from './storage.js';

/** The height of the window from which on things count as being in view: the top bar covers what is above. */
const readingLine = 50;

/** The definitions and headings that are not folded away. Their ids outlast an edit and a change of view. */
function landmarks(): HTMLElement[] {
  const named = all('main :is(dfn, h1, h2, h3, h4, h5, h6)[id]');
  return named.filter((landmark) => !landmark.closest('.folded, details:not([open])'));
}

/** The first that is in view, or else the last above it. */
function nearestOf(candidates: HTMLElement[]): HTMLElement | undefined {
  const above = countAbove(candidates, readingLine);
  return candidates[above] && isInView(candidates[above]) ? candidates[above] : candidates[above - 1];
}

function isInView(landmark: HTMLElement): boolean {
  const { top } = landmark.getBoundingClientRect();
  return top >= readingLine && top < innerHeight;
}

export function keepPlaceOnViewSwitch(notInOtherView: Set<string>): void {
  const aim = (link: HTMLAnchorElement) => {
    if (link.pathname.split('/').pop() !== location.pathname.split('/').pop()) return;
    const shared = landmarks().filter(({ id }) => !notInOtherView.has(id));
    const named = shared.find((landmark) => landmark === targetOf(location.hash));
    const place = named && isInView(named) ? named : scrollY > 0 ? nearestOf(shared) : undefined;
    link.hash = place?.id ?? '';
  };
  for (const link of all('a[data-action="switch-view"]') as HTMLAnchorElement[]) {
    // A press comes before the link is opened in a new tab or copied, for which there is no click.
    for (const type of ['pointerdown', 'click']) link.addEventListener(type, () => aim(link));
  }
}

/** Browsers restore a distance from the top, which is wrong after an edit above, and on a page laid out in parts. */
export function keepPlaceOnReload(): void {
  addEventListener('pagehide', () => {
    const landmark = scrollY > 0 ? nearestOf(landmarks()) : undefined;
    const place = landmark && [location.pathname, landmark.id, landmark.getBoundingClientRect().top];
    remember('place', place ? JSON.stringify(place) : null, 'sessionStorage');
  });

  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const saved = navigation?.type === 'reload' && recall('place', 'sessionStorage');
  if (!saved) return;
  const [path, id, top] = JSON.parse(saved) as [string, string, number];
  const landmark = path === location.pathname && document.getElementById(id);
  if (!landmark) return;
  const restore = () => {
    landmark.scrollIntoView();
    scrollBy(0, landmark.getBoundingClientRect().top - top);
  };
  restore();
  // Again after the browser's own attempt.
  addEventListener('load', () => requestAnimationFrame(restore));
}
