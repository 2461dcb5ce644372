// A browser may refuse storage. The reader's choices then last for one page.

type Store = 'localStorage' | 'sessionStorage';

export function recall(key: string, store: Store = 'localStorage'): string | null {
  try {
    return window[store].getItem(`tsqdoc-${key}`);
  } catch {
    return null;
  }
}

/** A `value` of null forgets. */
export function remember(key: string, value: string | null, store: Store = 'localStorage'): void {
  try {
    if (value === null) window[store].removeItem(`tsqdoc-${key}`);
    else window[store].setItem(`tsqdoc-${key}`, value);
  } catch {
    // See above.
  }
}
