import { layOut, lineOf } from '../pretty/layout.js';
import type { Pretty } from '../pretty/types.js';
import { markHypothesis, markWords, originOf, type Marked, type ShownGoal } from './changes.js';
import type { StatesData } from './data.js';
import { element, type Child } from './dom.js';

interface Token {
  text: string;
  className?: string;
  href?: string;
}

/** Its texts are on one line each, for comparing. */
interface Goal extends ShownGoal {
  label: string;
  number: number;
  terms: { hypotheses: Pretty<Token>[]; conclusion: Pretty<Token> | undefined };
}

export function summaryOf(data: StatesData, state: number): string {
  return data.texts[data.states[state]![0]]!;
}

function termAt({ terms, pieces, texts }: StatesData, index: number): Pretty<Token> {
  const [width, ...own] = terms[index]!;
  return {
    width: width || undefined,
    pieces: own.map((at) => {
      const piece = pieces[at]!;
      if (!Array.isArray(piece)) return typeof piece === 'string' ? { text: piece } : piece;
      const [text, className, file, id = text] = piece;
      return { text, className, href: file === undefined ? undefined : `${texts[file]}#${id}` };
    }),
  };
}

function goalAt(data: StatesData, index: number): Goal {
  const [context, claim, number, name = ''] = data.goals[index]!;
  const hypotheses = data.contexts[context]!.map((term) => termAt(data, term));
  const conclusion = claim < 0 ? undefined : termAt(data, claim);
  const texts = { hypotheses: hypotheses.map(lineOf), conclusion: conclusion ? lineOf(conclusion) : '' };
  const label = [number > 1 && `Goal ${number}`, name].filter(Boolean).join(': ');
  return { name, number, label, ...texts, terms: { hypotheses, conclusion } };
}

/** The messages and goals of a state, broken for so many columns. What differs from the state `before` is marked. */
export function renderState(
  data: StatesData,
  state: number,
  before: number | undefined,
  columns: number,
): HTMLElement[] {
  const [, focused, messages, others] = data.states[state]!;
  const [, wasFocused = [], , wasOthers = []] = data.states[before ?? -1] ?? [];
  const wasWaiting = wasOthers.flatMap(([kind, ...goals]) => (data.texts[kind] === 'closed' ? [] : goals));
  const earlier = [...wasFocused, ...wasWaiting].map((goal) => goalAt(data, goal));
  const renderGroup = ([kind, ...indices]: [number, ...number[]]): HTMLElement[] => {
    const goals = indices.map((goal, at) => renderGoal(goalAt(data, goal), undefined, at === 0, columns));
    const isClosed = data.texts[kind] === 'closed';
    const title = isClosed ? 'Closed by this step' : `${goals.length} ${data.texts[kind]}`;
    // With no goal left in focus, the one that was closed is all there is to see.
    const attributes = {
      class: `goal-group${isClosed ? ' closed' : ''}`,
      ...(isClosed && focused.length === 0 && { open: '' }),
    };
    return goals.length > 0
      ? [element('details', attributes, [element('summary', { class: 'goal-name' }, [title]), ...goals])]
      : [];
  };
  return [
    ...messages.map(([level, term]) => pre(`message message-${level}`, draw(lay(termAt(data, term), columns)))),
    ...focused.map((index, at) => {
      const goal = goalAt(data, index);
      return renderGoal(goal, originOf(goal, earlier), at === 0, columns);
    }),
    ...others.flatMap(renderGroup),
  ];
}

const lay = (term: Pretty<Token>, columns: number): Token[] => layOut(term, Math.min(term.width ?? columns, columns));
const textOf = (tokens: readonly Token[]): string => tokens.map(({ text }) => text).join('');
const pre = (classes: string, children: Child[]): HTMLElement =>
  element('pre', { class: classes }, [element('code', {}, children)]);

/** As in Coq, only the first goal shows its hypotheses at once. */
function renderGoal(goal: Goal, origin: ShownGoal | undefined, isFirst: boolean, columns: number): HTMLElement {
  const { label, terms } = goal;
  const context = terms.hypotheses.map((term, at) => {
    const tokens = lay(term, columns);
    const isOld = !origin || origin.hypotheses.includes(goal.hypotheses[at]!);
    const colon = tokens.findIndex(({ text }) => text.includes(':'));
    const bold = tokens.map((token, index) => (index < colon ? { text: token.text, className: 'b' } : token));
    return pre('hypothesis', draw(bold, isOld ? [] : markHypothesis(textOf(tokens), origin)));
  });
  const heading =
    !isFirst && context.length > 0
      ? [element('details', {}, [element('summary', { class: 'goal-name' }, [label]), ...context])]
      : [...(label ? [element('p', { class: 'goal-name' }, [label])] : []), ...context];
  if (!terms.conclusion) return element('div', { class: 'goal' }, heading);

  const tokens = lay(terms.conclusion, columns);
  const isChanged = !!origin && origin.conclusion !== goal.conclusion;
  // A step that only takes words away leaves none to mark.
  const conclusion = pre(
    `conclusion${isChanged ? ' changed' : ''}`,
    draw(tokens, isChanged ? markWords(textOf(tokens), origin.conclusion) : []),
  );
  return element('div', { class: 'goal' }, [...heading, conclusion]);
}

/** `marked` cuts the same text in its own way. A name is marked whole if any of it is. */
function draw(tokens: readonly Token[], marked: Marked = []): Child[] {
  const changed = marked.flatMap(({ text, changed }) => Array<boolean>(text.length).fill(changed));
  const children: Child[] = [];
  let mark: HTMLElement | undefined;
  let offset = 0;
  for (const token of tokens) {
    const isWhole = token.className || token.href;
    for (const text of isWhole ? [token.text] : token.text.split(/(\s+)/).filter(Boolean)) {
      const child = isWhole ? drawToken(token) : text;
      if (!changed.slice(offset, (offset += text.length)).includes(true)) mark = undefined;
      else if (!mark) children.push((mark = element('mark')));
      if (mark) mark.append(child);
      else children.push(child);
    }
  }
  return children;
}

function drawToken({ text, className, href }: Token): HTMLElement {
  if (className === 'b') return element('b', {}, [text]);
  if (href?.startsWith('card:'))
    return element('span', { class: className ?? '', 'data-card': href.slice('card:'.length) }, [text]);
  return element(href ? 'a' : 'span', { ...(className && { class: className }), ...(href && { href }) }, [text]);
}
