import { onAction } from './dom.js';
import { recall, remember } from './storage.js';

/** Light or dark follows the system until the reader chooses the other, and again once they switch back. */
export function setUpScheme(): void {
  const root = document.documentElement;
  const chosen = recall('scheme');
  if (chosen) root.dataset.theme = chosen;

  onAction('scheme', () => {
    const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
    const next = (root.dataset.theme ?? system) === 'dark' ? 'light' : 'dark';
    if (next === system) delete root.dataset.theme;
    else root.dataset.theme = next;
    remember('scheme', root.dataset.theme ?? null);
  });
}
