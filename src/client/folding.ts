import { all, around, element, onAction, onKey, targetOf } from './dom.js';
import { recall, remember } from './storage.js';

/** A proof is in several pieces if prose or output stands inside it. */
interface Proof {
  pieces: HTMLElement[];
  toggle: HTMLElement;
}

export function setUpFolding(): void {
  const proofs = findProofs();
  if (proofs.size === 0) return;
  const controls = all('[data-action="fold-all"]');
  const coqdocjsButton = document.getElementById('toggle-proofs');
  let allFolded = false;

  const foldAll = (folded: boolean) => {
    allFolded = folded;
    for (const proof of proofs.values()) fold(proof, folded);
    for (const control of controls) control.textContent = folded ? 'Unfold proofs' : 'Fold proofs';
    // coqdocjs's own script finds no proof in these pages, and says so on its button just before this.
    setTimeout(() => coqdocjsButton?.setAttribute('proof-status', folded ? 'some-hidden' : 'all-shown'));
  };
  const toggleAll = () => {
    foldAll(!allFolded);
    remember('proofs', allFolded ? 'folded' : null);
  };
  for (const control of controls) control.hidden = coqdocjsButton !== null;
  coqdocjsButton?.addEventListener('click', toggleAll);
  onAction('fold-all', toggleAll);
  onKey(({ key }) => key === 'f' && toggleAll());
  if (recall('proofs') ?? coqdocjsButton) foldAll(true);

  document.addEventListener('click', (event) => {
    const proof = proofs.get(around(event, '[data-fold]')?.dataset.fold);
    if (proof) fold(proof, proof.toggle.getAttribute('aria-expanded') === 'true');
  });

  const revealTarget = () => {
    const target = targetOf(location.hash);
    if (!target?.closest('.folded')) return;
    fold(proofs.get(target.closest<HTMLElement>('[data-proof]')!.dataset.proof)!, false);
    target.scrollIntoView();
  };
  addEventListener('hashchange', revealTarget);
  revealTarget();
}

/** Not every browser opens a list to show the name that an address leads to. */
export function openListsOnArrival(): void {
  const openList = () => {
    const target = targetOf(location.hash);
    const list = target?.closest<HTMLDetailsElement>('details:not([open])');
    if (!list) return;
    list.open = true;
    target!.scrollIntoView();
  };
  addEventListener('hashchange', openList);
  openList();
}

/** Gives each proof a button, before its first piece of code. */
function findProofs(): Map<string | undefined, Proof> {
  const proofs = new Map<string | undefined, Proof>();
  for (const piece of all('main [data-proof]')) {
    const number = piece.dataset.proof!;
    if (!proofs.has(number)) {
      const attributes = { type: 'button', class: 'fold', 'aria-label': 'Proof', 'aria-expanded': 'true' };
      proofs.set(number, { pieces: [], toggle: element('button', { ...attributes, 'data-fold': number }) });
    }
    const { pieces, toggle } = proofs.get(number)!;
    const isCode = piece.tagName === 'SPAN';
    if (isCode && !toggle.isConnected) piece.before(toggle);
    const fillsItsBlock = isCode && isBlank(piece.previousSibling) && isBlank(piece.nextSibling);
    pieces.push(fillsItsBlock ? piece.closest('pre')! : piece);
  }
  return proofs;
}

/** Whether there is only white space from this node to the edge of its parent. */
function isBlank(node: Node | null): boolean {
  return !node || (node instanceof Text && !node.data.trim() && !(node.previousSibling && node.nextSibling));
}

function fold({ pieces, toggle }: Proof, folded: boolean): void {
  if (!toggle.isConnected) return;
  toggle.setAttribute('aria-expanded', String(!folded));
  for (const piece of pieces) piece.classList.toggle('folded', folded);
}
