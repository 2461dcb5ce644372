import { button, element } from './dom.js';
import { recall, remember } from './storage.js';

const narrowestPixels = 280;

/** How many characters fit on a line of the panel's body. */
export function columnsOf(body: HTMLElement): number {
  const probe = element('code', {}, ['0'.repeat(100)]);
  const line = element('pre', {}, [probe]);
  body.append(line);
  const columns = Math.floor((100 * line.clientWidth) / probe.getBoundingClientRect().width);
  line.remove();
  return Math.max(columns || 0, 20);
}

/** Where the panel lies beside the page, its left edge can be dragged, and a button widens it. */
export function setUpWidening(panel: HTMLElement, body: HTMLElement, onResize: () => void): void {
  const toggle = button(
    { class: 'goals-widen', 'aria-label': 'Widen', title: 'Widen, or drag the left edge' },
    () => {
      setWidth(!panel.classList.contains('widened') ? Math.max(panel.offsetWidth * 1.5, innerWidth / 2) : undefined);
    },
    '⇤',
  );
  const grip = element('div', { class: 'goals-grip', 'aria-hidden': 'true' });
  panel.querySelector('.goals-hint')!.after(toggle);
  panel.append(grip);

  function setWidth(pixels: number | undefined): void {
    const width = pixels === undefined ? '' : `${Math.round(Math.max(pixels, narrowestPixels))}px`;
    panel.style.setProperty('--chosen-width', width);
    panel.classList.toggle('widened', !!width);
    toggle.setAttribute('aria-pressed', String(!!width));
    remember('goals-width', width || null);
  }
  setWidth(parseInt(recall('goals-width') ?? '') || undefined);

  grip.addEventListener('pointerdown', (event) => {
    event.preventDefault();
    grip.setPointerCapture(event.pointerId);
  });
  grip.addEventListener('pointermove', ({ pointerId, clientX }) => {
    if (grip.hasPointerCapture(pointerId)) setWidth(panel.getBoundingClientRect().right - clientX);
  });

  let drawnFor = 0;
  new ResizeObserver(() => {
    const width = body.offsetWidth;
    if (width === 0 || width === drawnFor) return;
    if (drawnFor > 0) requestAnimationFrame(onResize);
    drawnFor = width;
  }).observe(body);
}
