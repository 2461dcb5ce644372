export type Child = Node | string;

/** A new element. Strings among its children become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  children: Child[] = [],
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children) made.append(child);
  return made;
}

export function button(attributes: Record<string, string>, onClick: () => void, text = ''): HTMLButtonElement {
  const made = element('button', { type: 'button', ...attributes }, text ? [text] : []);
  made.addEventListener('click', onClick);
  return made;
}

export function all(selector: string, within: ParentNode = document): HTMLElement[] {
  return [...within.querySelectorAll<HTMLElement>(selector)];
}

/** The nearest element that matches, at or around where an event happened. */
export function around({ target }: Event, selector: string): HTMLElement | null {
  return target instanceof Element ? target.closest<HTMLElement>(selector) : null;
}

/** Templates mark their controls with `data-action`. */
export function onAction(action: string, handle: (control: HTMLElement) => void): void {
  document.addEventListener('click', (event) => {
    const control = around(event, `[data-action="${action}"]`);
    if (control) handle(control);
  });
}

/** Keys that are typed into a field, or that belong to the browser, are left alone. */
export function onKey(handle: (event: KeyboardEvent) => void): void {
  document.addEventListener('keydown', (event) => {
    const isBrowsers = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState('AltGraph');
    if (!isBrowsers && !around(event, 'input, textarea, select, dialog, [contenteditable]')) handle(event);
  });
}

/** The element that a URL's fragment names. */
export function targetOf(hash: string): HTMLElement | null {
  return document.getElementById(idOf(hash));
}

export function idOf(hash: string): string {
  try {
    return decodeURIComponent(hash.slice(1));
  } catch {
    return hash.slice(1);
  }
}

/** How many of these elements, which are in the page's order, start above the height `y` of the window. */
export function countAbove(elements: HTMLElement[], y: number): number {
  let [low, high] = [0, elements.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (elements[middle]!.getBoundingClientRect().top < y) low = middle + 1;
    else high = middle;
  }
  return low;
}
