import type { Theme } from '../render/html/options.js';
import type { Format } from './format.js';
import type { Book } from './latex.js';
import type { Outside } from './outside-cards.js';
import type { SitePlan } from './site-plan.js';

/** Loads the code of the one format that is needed. `given` is what the caller has read already. */
export async function loadFormat(
  format: SitePlan['format'],
  given: { theme?: Theme; book?: Book; outside?: Outside } = {},
): Promise<Format> {
  if (format.kind === 'latex') return (await import('./latex.js')).latexFormat(format, given.book);
  const theme = given.theme ?? (await import('./theme.js')).loadTheme(format.theme);
  return (await import('./html.js')).htmlFormat({ ...format.options, theme }, given.outside);
}
