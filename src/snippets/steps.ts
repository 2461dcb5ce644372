import { isBlank } from '../source/lines.js';
import { usualOptions } from '../syntax/markup/example-options.js';
import type { Example } from './example.js';
import type { Placement } from './place.js';
import type { Block } from './runs.js';

/** What Coq runs for an example, or for a part of one. */
export interface Step extends Block {
  example: Example;
  place: Placement;
  /** Where the example's own text starts in `code`. */
  offset?: number;
}

export const hiddenOptions = { ...usualOptions, display: 'none' as const };

export function blockStep(example: Example): Step {
  const { code, options, place, isStrict } = example;
  return { example, code, options, place, isStrict };
}

export function termStep(example: Example, imports: string[] = []): Step {
  const { code, binders = '' } = example;
  const before = isBlank(binders) ? 'Check ' : `Check fun ${binders} => `;
  const place = (offset: number): number => example.place(Math.min(Math.max(offset - before.length, 0), code.length));
  const probe = { kind: 'term' as const, text: code.trim(), imports };
  return { example, code: `${before}${code} .`, options: hiddenOptions, place, offset: before.length, probe };
}

export const quoteStep = (example: Example, name: string): Step => ({
  example,
  code: '',
  options: hiddenOptions,
  place: example.place,
  probe: { kind: 'quote', text: name },
});
