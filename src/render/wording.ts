// The plain words that every format has for the same thing.
import { codeText } from '../document/highlight.js';
import type { Entry, Page, Status, Text } from '../document/tree.js';
import { plainText } from '../syntax/markup/walk.js';
import { qualify } from '../syntax/names.js';

export const plainInlines = (content: Text): string => plainText(content, codeText);

/** How an entry is called within its library: with its modules, if its anchor is a path that ends in its label. */
export function qualifiedName({ name, label }: Pick<Entry, 'name' | 'label'>): string {
  return name.endsWith(`.${label}`) ? name : label;
}

/** An entry's closed type, unless its statement says just that. */
export function unstatedType({ type, statement, label }: Entry): string | undefined {
  const bare = (text: string): string => text.replace(/\s+/g, '');
  return type && !bare(codeText(statement)).includes(`${label}:${bare(type)}`) ? type : undefined;
}

/** Where an index says that an entry is: in its library, and the modules there. */
export function placeOf(page: Pick<Page, 'name'>, entry: Pick<Entry, 'name' | 'label'>): string {
  return qualify(page.name, qualifiedName(entry).slice(0, -entry.label.length - 1));
}

export function describeStatus(status: Status): string {
  switch (status.kind) {
    case 'checked':
      return status.note ?? `Checked by ${status.prover}.`;
    case 'assumed':
      return `Assumed: nothing implements this interface. Checked by ${status.prover}.`;
    case 'failed':
      return status.note ?? `Checked by ${status.prover} only up to the error marked below.`;
    case 'unchecked':
      return status.note;
  }
}

/** An inference rule as it is typed: premises, a bar with the name, conclusions. */
export function inferenceLines(rule: { premises: string[]; name?: string; conclusions: string[] }): string[] {
  const width = [...rule.premises, ...rule.conclusions].reduce((most, { length }) => Math.max(most, length), 3);
  return [...rule.premises, `${'-'.repeat(Math.min(width, 72))} ${rule.name ?? ''}`.trimEnd(), ...rule.conclusions];
}
