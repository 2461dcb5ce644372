import { all, element } from './dom.js';

/** What a printing rule has replaced, and a remark beside its line, are copied as they are typed. */
export function setUpCopying(): void {
  document.addEventListener('copy', (event) => {
    const selection = getSelection();
    if (!selection?.rangeCount || !event.clipboardData) return;
    const range = selection.getRangeAt(0);
    const replaced = all('[data-typed]').filter((each) => range.intersectsNode(each) && isSelected(each, range));
    if (replaced.length === 0) return;
    // The browser knows best what the rest of a selection reads as, so the typed text is put in for a moment.
    const whole = range.cloneRange();
    if (replaced[0]!.contains(range.startContainer)) whole.setStartBefore(replaced[0]!);
    if (replaced.at(-1)!.contains(range.endContainer)) whole.setEndAfter(replaced.at(-1)!);
    const html = element('div', {}, [whole.cloneContents()]).innerHTML;
    const shown = replaced.map((each) => [...each.childNodes]);
    for (const each of replaced) each.replaceChildren(each.dataset.typed!);
    selection.removeAllRanges();
    selection.addRange(whole);
    event.clipboardData.setData('text/plain', selection.toString());
    event.clipboardData.setData('text/html', html);
    replaced.forEach((each, at) => each.replaceChildren(...shown[at]!));
    event.preventDefault();
  });
}

/** A range that only touches an element has none of its text. Words out of the middle of a remark are copied as they are. */
function isSelected(replaced: HTMLElement, range: Range): boolean {
  const shared = document.createRange();
  shared.selectNodeContents(replaced);
  const hasStart = replaced.contains(range.startContainer);
  const hasEnd = replaced.contains(range.endContainer);
  if (hasStart) shared.setStart(range.startContainer, range.startOffset);
  if (hasEnd) shared.setEnd(range.endContainer, range.endOffset);
  return hasStart && hasEnd
    ? shared.toString() === replaced.textContent
    : shared.toString() !== '' || !(hasStart || hasEnd);
}
