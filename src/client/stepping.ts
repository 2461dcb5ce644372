import type { StatesData } from './data.js';
import { all, around, button, element, onKey } from './dom.js';
import { renderState, summaryOf } from './goals.js';
import { loadData } from './load.js';
import { columnsOf, setUpWidening } from './panel-width.js';

const sentenceSelector = 'main [data-state]';
/** Long enough for the pointer to cross the gap between two sentences. */
const lingerMilliseconds = 250;
const steps: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** The panel shows the sentence under the pointer, or else the one that was clicked, focused or stepped to. */
export function setUpStepping(statesUrl: string): void {
  const sentences = all(sentenceSelector);
  for (const sentence of sentences) sentence.tabIndex = 0;
  let pinned: HTMLElement | undefined;
  let shown: HTMLElement | undefined;
  let pointed: HTMLElement | null = null;
  let timer: number | undefined;

  /** Draws the state that is shown, for the width that the panel has. */
  let draw = (): void => {};

  const title = element('span', { class: 'goals-title' });
  const body = element('div', { class: 'goals-body', tabindex: '0', 'aria-live': 'polite' });
  const panel = element('aside', { class: 'goals', 'aria-label': 'Proof state', hidden: '' }, [
    element('div', { class: 'goals-bar' }, [
      title,
      element('span', { class: 'goals-hint' }, ['Click to keep']),
      button({ 'aria-label': 'Previous step', title: 'Previous step (←)' }, () => step(-1), '←'),
      button({ 'aria-label': 'Next step', title: 'Next step (→)' }, () => step(1), '→'),
      button({ 'aria-label': 'Close', title: 'Close (Esc)' }, () => pin(undefined), '×'),
    ]),
    body,
  ]);
  document.body.append(panel);
  setUpWidening(panel, body, () => draw());

  async function show(sentence: HTMLElement | undefined): Promise<void> {
    clearTimeout(timer);
    panel.classList.toggle('pinned', !!pinned);
    if (sentence === shown) return;
    shown?.classList.remove('current');
    shown = sentence;
    if (!sentence) return void (panel.hidden = true);
    sentence.classList.add('current');
    const data = await loadData<StatesData>(statesUrl);
    if (shown !== sentence) return;

    const stateOf = ({ dataset }: HTMLElement) => Number(dataset.state);
    // What stands outside a proof is no step, so nothing in its state is marked.
    const before = sentence.closest('[data-proof]') && sentences[sentences.indexOf(sentence) - 1];
    title.textContent = data
      ? summaryOf(data, stateOf(sentence)) || 'Messages'
      : 'The proof states could not be loaded';
    panel.classList.toggle('above', sentence.getBoundingClientRect().top > innerHeight / 2);
    panel.hidden = false;
    draw = () => {
      body.hidden = false;
      const earlier = before ? stateOf(before) : undefined;
      const parts = data ? renderState(data, stateOf(sentence), earlier, columnsOf(body)) : [];
      body.replaceChildren(...parts);
      body.hidden = parts.length === 0;
      revealConclusion(body);
    };
    draw();
    if (sentence === pinned) keepClear(sentence, panel);
  }

  function pin(sentence: HTMLElement | undefined): void {
    pinned = sentence;
    void show(sentence);
  }

  function step(direction: number): void {
    const isHidden = (sentence?: HTMLElement) => sentence?.closest('.folded, details:not([open])');
    let index = sentences.indexOf((pinned ?? shown)!) + direction;
    while (isHidden(sentences[index])) index += direction;
    sentences[index]?.focus({ preventScroll: true });
  }

  // Not `pointerover`, which also fires when a step scrolls the page under a resting pointer.
  document.addEventListener('pointermove', (event) => {
    const sentence = around(event, sentenceSelector);
    if (event.pointerType === 'touch' || sentence === pointed) return;
    pointed = sentence;
    if (sentence) return void show(sentence);
    timer = window.setTimeout(() => void show(pinned), lingerMilliseconds);
  });
  document.addEventListener('focusin', (event) => {
    const sentence = around(event, sentenceSelector);
    // A click on a link is to follow it, so the page must not move under the pointer.
    if (sentence && (sentence === event.target || around(event, ':focus-visible'))) pin(sentence);
  });
  document.addEventListener('click', (event) => {
    if (around(event, '.goals, .top-bar, .card, a')) return;
    const sentence = around(event, sentenceSelector) ?? undefined;
    pin(sentence);
    if (sentence && !panel.hidden && event.detail === 1) keepClear(sentence, panel);
  });
  onKey((event) => {
    if (event.key === 'Escape') return pin(undefined);
    const direction = steps[event.key];
    // Up and down go on scrolling while a sentence is merely pointed at, and inside the panel.
    const scrolls = /Up|Down/.test(event.key) && (!pinned || event.target === body);
    if (!direction || !shown || scrolls || event.shiftKey) return;
    event.preventDefault();
    step(direction);
  });
}

/** Under a long list of hypotheses, the conclusion is what the reader looks for. */
function revealConclusion(body: HTMLElement): void {
  body.scrollTop = 0;
  const conclusion = body.querySelector('.conclusion')?.getBoundingClientRect();
  const frame = body.getBoundingClientRect();
  if (conclusion) body.scrollTop = Math.min(conclusion.bottom + 12 - frame.bottom, conclusion.top - frame.top);
}

/** Scrolls so that the sentence is in view, and not behind the panel where that lies across the page's foot. */
function keepClear(sentence: HTMLElement, panel: HTMLElement): void {
  sentence.scrollIntoView({ block: 'nearest' });
  const [own, cover] = [sentence.getBoundingClientRect(), panel.getBoundingClientRect()];
  const liesAcross = cover.width > innerWidth / 2;
  const overlap = own.bottom + 40 - (liesAcross ? cover.top : innerHeight);
  if (overlap > 0) scrollBy(0, Math.min(overlap, own.top - 70));
}
