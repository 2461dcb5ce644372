import { createSearch, isWords, type Result } from '../search/ranking.js';
import type { SearchData } from './data.js';
import { all, around, button, element, onAction, onKey, type Child } from './dom.js';
import { loadSiteData } from './load.js';
import { merged, Patterns, type Matches } from './patterns.js';

const invitation = 'Type a name, a notation, words of the text, or a pattern such as _ + 0 = _.';

export function setUpSearch(): void {
  let open: (() => void) | undefined;
  const openSearch = () => (open ??= createDialog())();
  onAction('search', openSearch);
  onKey((event) => {
    if (event.key !== '/') return;
    event.preventDefault();
    openSearch();
  });
}

/** Adds the dialog to the page, and returns the function that opens it. */
function createDialog(): () => void {
  const input = element('input', {
    type: 'search',
    role: 'combobox',
    placeholder: 'Search',
    autocapitalize: 'off',
    autocomplete: 'off',
    spellcheck: 'false',
    'aria-label': 'Search',
    'aria-controls': '~results',
    'aria-expanded': 'false',
  });
  const status = element('p', { class: 'search-status', role: 'status' }, ['Loading…']);
  const list = element('div', {
    id: '~results',
    class: 'results',
    role: 'listbox',
    'aria-label': 'Results',
    hidden: '',
  });
  const bar = element('div', { class: 'search-bar' }, [input, button({}, () => dialog.close(), 'Close')]);
  const dialog = element('dialog', { class: 'search', 'aria-label': 'Search' }, [bar, status, list]);
  document.body.append(dialog);
  let search: ((query: string) => Result[]) | undefined;
  let patterns: Patterns | undefined;
  let selected = 0;

  function select(index: number): void {
    const options = all('a', list);
    selected = (index + options.length) % options.length;
    options.forEach((option, at) => option.setAttribute('aria-selected', String(at === selected)));
    if (options[selected]) input.setAttribute('aria-activedescendant', options[selected]!.id);
    else input.removeAttribute('aria-activedescendant');
    options[selected]?.scrollIntoView({ block: 'nearest' });
  }

  function matchesOf(query: string, patterns: Patterns): Matches {
    if (!patterns.mayRead(query)) return { results: [] };
    if (patterns.isLoaded) return patterns.find(query);
    void patterns.load().then(update);
    return { results: [], problem: 'Loading the types…' };
  }

  function update(): void {
    if (!search) return;
    const query = input.value.trim();
    const { results: matches, problem } = matchesOf(query, patterns!);
    const results = merged(query, search(query), matches);
    list.replaceChildren(...results.map((result, index) => renderResult(result, index, query)));
    list.hidden = results.length === 0;
    input.setAttribute('aria-expanded', String(results.length > 0));
    const usual = results.length > 0 ? '' : `Nothing matches “${query}”.`;
    status.textContent = !query ? invitation : `${usual} ${(!isWords(query) && problem) || ''}`.trim();
    select(0);
  }

  input.addEventListener('input', update);
  input.addEventListener('keydown', (event) => {
    if (event.isComposing) return;
    if (event.key === 'Enter') all('a', list)[selected]?.click();
    else if (event.key === 'ArrowDown' || event.key === 'ArrowUp')
      select(selected + (event.key === 'ArrowUp' ? -1 : 1));
    else if (event.key === 'Escape') dialog.close();
    else return;
    event.preventDefault();
  });
  // A click on the dialog itself is one on the backdrop around it.
  dialog.addEventListener('click', (event) => (event.target === dialog || around(event, 'a')) && dialog.close());

  return async () => {
    dialog.showModal();
    input.select();
    const data = await loadSiteData<SearchData>('search.js');
    if (!data) status.textContent = 'The search data could not be loaded.';
    else if (!search) {
      search = createSearch(data);
      patterns = new Patterns(data);
      // Code that has not run yet, and a first layout, are several times slower, which the first keystrokes would show.
      for (const query of ['warming', 'a e', 'e', 'a']) {
        list.replaceChildren(...search(query).map((result, index) => renderResult(result, index, query)));
        list.hidden = false;
        select(0);
      }
    }
    update();
  };
}

function renderResult(
  { kind, title, place, text, href, isDependency }: Result,
  index: number,
  query: string,
): HTMLElement {
  const typed = query.toLowerCase().split(/\s+/);
  // A hole of a pattern is in too many names to be marked.
  const words = typed.some((word) => word !== '_') ? typed.filter((word) => word !== '_') : typed;
  const isProse = kind === 'text' || kind === 'heading' || kind === 'guide';
  const detail =
    kind === 'heading' ? '' : excerpt(text, isProse || !title.toLowerCase().includes(words[0]!) ? words[0]! : '');
  return element('a', { href, id: `~result${index}`, role: 'option', class: isProse ? 'in-prose' : 'in-code' }, [
    element('span', { class: 'result-title' }, marked(title, words)),
    element('span', { class: 'kind' }, [kind.replace('-', ' ')]),
    element('span', { class: 'remark' }, [isDependency ? `${place} (dependency)` : place]),
    element('span', { class: 'result-text' }, marked(detail, words)),
  ]);
}

/** About a line of the text, in which the word is near the start. */
function excerpt(text: string, word: string): string {
  const at = text.toLowerCase().indexOf(word);
  const start = at > 50 ? Math.min(text.indexOf(' ', at - 30) + 1 || at, at) : 0;
  return (start > 0 ? '… ' : '') + text.slice(start, start + 160);
}

function marked(text: string, words: string[]): Child[] {
  const pattern = words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|');
  return text
    .split(new RegExp(`(${pattern})`, 'i'))
    .map((part, index) => (index % 2 ? element('mark', {}, [part]) : part));
}
