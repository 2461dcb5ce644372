import { textOfUtf8 } from '../source/bytes.js';
import type { Part, Store } from '../store/store.js';

/** A part that a page has left in the cache is gone or damaged. */
export class LostPart extends Error {
  constructor() {
    super('The cache was changed during this run. Run again.');
  }
}

export function bytesOf(store: Store, part: Part | undefined): Buffer {
  const bytes = store.getPart(part!);
  if (!bytes) throw new LostPart();
  return bytes;
}

/** The caller vouches for the type. */
export const jsonOf = (store: Store, part: Part | undefined): unknown => JSON.parse(textOfUtf8(bytesOf(store, part)));
